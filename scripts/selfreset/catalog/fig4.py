from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

GENOTYPES = Analysis("genotypes", ("genotypes",))
MUTATIONS = Analysis("mutations", ("mutations",))
FIXATION = Analysis("fixation", ("fixation",))
GROWTH_RULES = Analysis("growth_rules", ("growth_rules",))

FIGURE = Figure(
    name="fig4",
    title="Genetic diversity in fungi",
    mosaic="ab;cc",
    size=(7.2, 5.7),
    panels=(
        Panel("fig4a", "life_cycle.draw_life_cycle"),
        Panel("fig4b", "fungi.draw_genotypes", (GENOTYPES,)),
        Panel("fig4c", "fungi.draw_fixation", (MUTATIONS, FIXATION), size=(7.2, 2.7)),
    ),
    claims=(
        Claims("fungi", (GENOTYPES, FIXATION, GROWTH_RULES)),
        Claims("mutations", (MUTATIONS,)),
    ),
)
