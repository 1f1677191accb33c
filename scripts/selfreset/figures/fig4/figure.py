"""Figure 4: genetic diversity in fungi."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

here = deferred(__package__)

GENOTYPES = Analysis(
    "genotypes",
    Needs("genotypes", "fungi", ("anastomosis",)),
    here.analysis.genotypes,
    here.analysis.genotype_table,
)
MUTATIONS = Analysis(
    "mutations",
    Needs("mutations", "mutations", ("anastomosis", "spore_size")),
    here.analysis.mutation_fates,
    here.analysis.mutation_table,
)
MUTATION_RULES = Analysis(
    "mutation_rules",
    Needs("mutation_rules", "mutations", ("anastomosis", "growth", "growth_rounds")),
    here.analysis.mutation_fates,
    here.analysis.mutation_table,
)
FIXATION = Analysis(
    "fixation",
    Needs("fixation", "fungi", ("anastomosis", "spore_size")),
    here.analysis.fixed_colonies,
    here.analysis.fixation_table,
)
GROWTH_RULES = Analysis(
    "growth_rules",
    Needs("growth_rules", "fungi", ("anastomosis", "growth", "growth_rounds")),
    here.analysis.finally_fixed,
    here.analysis.growth_rule_table,
)

FIGURE = Figure(
    title="Genetic diversity in fungi",
    in_paper=True,
    mosaic="ab;cc",
    size=(7.2, 5.7),
    panels=(
        Panel("a", here.sketch.draw_life_cycle),
        Panel("b", here.panels.draw_genotypes, (GENOTYPES,)),
        Panel("c", here.panels.draw_fixation, (MUTATIONS, FIXATION)),
    ),
    claims=(
        Claims(here.claims.judge_genotypes, (GENOTYPES, FIXATION, GROWTH_RULES)),
        Claims(here.claims.judge_mutations, (MUTATIONS,)),
        Claims(here.claims.judge_mutation_rules, (MUTATION_RULES,)),
    ),
)
