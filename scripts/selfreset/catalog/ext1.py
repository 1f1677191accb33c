"""Extension 1: the phase diagram."""

from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

PHASES = Analysis("localization.phase_diagram", ("phase_diagram",))

FIGURE = Figure(
    name="ext1",
    title="The phase diagram",
    mosaic="ab",
    size=(7.2, 3.2),
    panels=(
        Panel("ext1a", "localization.phase_diagram.draw_map", (PHASES,), size=(3.9, 3.2)),
        Panel("ext1b", "localization.phase_diagram.draw_cuts", (PHASES,), size=(3.5, 3.2)),
    ),
    claims=(Claims("localization.phase_diagram", (PHASES,)),),
)
