"""Extension 1: the phase diagram."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

here = deferred(__package__)
late_growth = deferred("selfreset.analysis.late_growth")

PHASES = Analysis(
    "phase_diagram",
    Needs("phase_diagram", "particles", ("alpha", "rho")),
    here.analysis.phases,
    late_growth.growth_table,
)
VAPOUR = Analysis(
    "vapour", Needs("vapour", "particles"), here.analysis.vapour, here.analysis.vapour_table
)

FIGURE = Figure(
    name="ext1",
    title="The phase diagram",
    mosaic="aa;bc",
    size=(7.2, 6.2),
    panels=(
        Panel("a", here.panels.draw_map, (PHASES,)),
        Panel("b", here.panels.draw_cuts, (PHASES,)),
        Panel("c", here.panels.draw_vapour, (VAPOUR,)),
    ),
    claims=(Claims(here.claims.judge, (PHASES,)), Claims(here.claims.judge_vapour, (VAPOUR,))),
)
