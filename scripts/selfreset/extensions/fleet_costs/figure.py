"""Extension 6: what keeping a fleet together costs."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

here = deferred(__package__)

COSTS = Analysis(
    "vehicle_costs",
    Needs("fleet_costs", "vehicles", ("reset_probability", "scheme")),
    here.analysis.analyse,
    here.analysis.summarise,
)

FIGURE = Figure(
    name="ext6",
    title="What keeping a fleet together costs",
    mosaic="ab;cd",
    size=(7.2, 5.8),
    panels=(
        Panel("a", here.panels.draw_spread, (COSTS,)),
        Panel("b", here.panels.draw_following, (COSTS,)),
        Panel("c", here.panels.draw_relocation, (COSTS,)),
        Panel("d", here.panels.draw_trade_off, (COSTS,)),
    ),
    claims=(Claims(here.claims.judge, (COSTS,)),),
)
