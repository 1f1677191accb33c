from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

GENOTYPES = Analysis("fungi.genotypes", ("genotypes",))
MUTATIONS = Analysis("fungi.mutations", ("mutations",))
FIXATION = Analysis("fungi.fixation", ("fixation",))
GROWTH_RULES = Analysis("fungi.growth_rules", ("growth_rules",))

FIGURE = Figure(
    name="fig4",
    title="Genetic diversity in fungi",
    mosaic="ab;cc",
    size=(7.2, 5.7),
    panels=(
        Panel("fig4a", "fungi.life_cycle.draw_life_cycle"),
        Panel("fig4b", "fungi.genotypes.draw_genotypes", (GENOTYPES,)),
        Panel("fig4c", "fungi.genotypes.draw_fixation", (MUTATIONS, FIXATION), size=(7.2, 2.7)),
    ),
    claims=(
        Claims("fungi.genotypes", (GENOTYPES, FIXATION, GROWTH_RULES)),
        Claims("fungi.mutations", (MUTATIONS,)),
    ),
)
