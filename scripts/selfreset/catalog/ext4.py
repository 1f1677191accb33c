from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

WEALTH = Analysis("motion.wealth", ("wealth",))

FIGURE = Figure(
    name="ext4",
    title="Wealth: multiplicative noise and sharing",
    mosaic="abc",
    size=(7.2, 2.7),
    panels=(
        Panel("ext4a", "motion.wealth.draw_gini", (WEALTH,)),
        Panel("ext4b", "motion.wealth.draw_tails", (WEALTH,)),
        Panel("ext4c", "motion.wealth.draw_index", (WEALTH,)),
    ),
    claims=(Claims("motion.wealth", (WEALTH,)),),
)
