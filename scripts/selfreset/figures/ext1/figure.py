"""Extension 1: the phase diagram."""

from selfreset.catalog import Analysis, Claims, Figure, Needs, Panel
from selfreset.deferred import deferred_imports

with deferred_imports():
    from selfreset.analysis import late_growth
    from selfreset.figures.ext1 import claims, panels

PHASES = Analysis(
    "phase_diagram",
    Needs("phase_diagram", "particles", ("alpha", "rho")),
    late_growth.late_growth,
    late_growth.growth_table,
)

FIGURE = Figure(
    title="The phase diagram",
    mosaic="ab",
    size=(7.2, 3.2),
    panels=(
        Panel("a", panels.draw_map, (PHASES,), size=(3.9, 3.2)),
        Panel("b", panels.draw_cuts, (PHASES,), size=(3.5, 3.2)),
    ),
    claims=(Claims(claims.judge, (PHASES,)),),
)
