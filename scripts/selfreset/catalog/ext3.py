from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

COLOURED = Analysis("motion.coloured", ("coloured",))
TRAPPED = Analysis("motion.trapped", ("trapped",))

FIGURE = Figure(
    name="ext3",
    title="Coloured noise, and a trap",
    mosaic="abc",
    size=(7.2, 2.7),
    panels=(
        Panel("ext3a", "motion.spread.draw_growth", (COLOURED,)),
        Panel("ext3b", "motion.spread.draw_coloured", (COLOURED,)),
        Panel("ext3c", "motion.spread.draw_trapped", (TRAPPED,)),
    ),
    claims=(Claims("motion.generality", (COLOURED, TRAPPED)),),
)
