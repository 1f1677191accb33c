"""Figure 4: genetic diversity in fungi."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.figures.fig4 import analysis, claims, panels, sketch

GENOTYPES = Analysis(
    "genotypes",
    Needs("genotypes", "fungi", ("anastomosis",)),
    analysis.genotypes,
    analysis.genotype_table,
)
MUTATIONS = Analysis(
    "mutations",
    Needs("mutations", "mutations", ("anastomosis", "spore_size")),
    analysis.mutation_fates,
    analysis.mutation_table,
)
FIXATION = Analysis(
    "fixation",
    Needs("fixation", "fungi", ("anastomosis", "spore_size")),
    analysis.fixed_colonies,
    analysis.fixation_table,
)
GROWTH_RULES = Analysis(
    "growth_rules",
    Needs("growth_rules", "fungi", ("anastomosis", "growth", "growth_rounds")),
    analysis.finally_fixed,
    analysis.growth_rule_table,
)

FIGURE = Figure(
    title="Genetic diversity in fungi",
    in_paper=True,
    mosaic="ab;cc",
    size=(7.2, 5.7),
    panels=(
        Panel("a", sketch.draw_life_cycle),
        Panel("b", panels.draw_genotypes, (GENOTYPES,)),
        Panel("c", panels.draw_fixation, (MUTATIONS, FIXATION)),
    ),
    claims=(
        Claims(claims.judge_genotypes, (GENOTYPES, FIXATION, GROWTH_RULES)),
        Claims(claims.judge_mutations, (MUTATIONS,)),
    ),
)
