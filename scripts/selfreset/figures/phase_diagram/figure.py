"""Extension 1: the phase diagram."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.analysis import late_growth
    from selfreset.figures.phase_diagram import analysis, claims, panels

PHASES = Analysis(
    "phase_diagram",
    Needs("phase_diagram", "particles", ("alpha", "rho")),
    analysis.phases,
    late_growth.growth_table,
)
VAPOUR = Analysis("vapour", Needs("vapour", "particles"), analysis.vapour, analysis.vapour_table)

FIGURE = Figure(
    name="ext1",
    title="The phase diagram",
    mosaic="aa;bc",
    size=(7.2, 6.2),
    panels=(
        Panel("a", panels.draw_map, (PHASES,)),
        Panel("b", panels.draw_cuts, (PHASES,)),
        Panel("c", panels.draw_vapour, (VAPOUR,)),
    ),
    claims=(Claims(claims.judge, (PHASES,)), Claims(claims.judge_vapour, (VAPOUR,))),
)
