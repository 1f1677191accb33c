from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

COLOURED = Analysis("coloured", ("coloured",))
TRAPPED = Analysis("trapped", ("trapped",))

FIGURE = Figure(
    name="ext3",
    title="Coloured noise, and a trap",
    mosaic="abc",
    size=(7.2, 2.7),
    panels=(
        Panel("ext3a", "spread.draw_growth", (COLOURED,)),
        Panel("ext3b", "spread.draw_coloured", (COLOURED,)),
        Panel("ext3c", "spread.draw_trapped", (TRAPPED,)),
    ),
    claims=(Claims("generality", (COLOURED, TRAPPED)),),
)
