"""Extension 6: what keeping a fleet together costs."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.figures.fleet_costs import analysis, claims, panels

COSTS = Analysis(
    "vehicle_costs",
    Needs("fleet_costs", "vehicles", ("reset_probability", "scheme")),
    analysis.analyse,
    analysis.summarise,
)

FIGURE = Figure(
    name="ext6",
    title="What keeping a fleet together costs",
    mosaic="ab;cd",
    size=(7.2, 5.8),
    panels=(
        Panel("a", panels.draw_spread, (COSTS,)),
        Panel("b", panels.draw_following, (COSTS,)),
        Panel("c", panels.draw_relocation, (COSTS,)),
        Panel("d", panels.draw_trade_off, (COSTS,)),
    ),
    claims=(Claims(claims.judge, (COSTS,)),),
)
