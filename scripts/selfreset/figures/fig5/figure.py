"""Figure 5: shared vehicles."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Choice, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

SPREAD = Analysis(
    "vehicle_spread",
    Needs("fleet_spread", "vehicles", ("rides", "scheme")),
    here.spread.analyse,
    here.spread.summarise,
)
ONE_WAY = Analysis(
    "vehicle_one_way",
    Needs("fleet_one_way", "vehicles"),
    here.spread.analyse_without_map,
    here.spread.summarise,
)
DEMAND = Analysis(
    "vehicle_demand",
    Needs("fleet_demand", "vehicles", ("rides", "scheme")),
    here.demand.analyse,
    here.demand.summarise,
)
_ON_THE_MAP = {
    "schemes": Choice("scheme", ("free", "cooperative")),
    "rides": Choice("rides", (100,)),
}
_LONG_RUN = {"rides": Choice("rides", (400,))}

FIGURE = Figure(
    title="Localization of shared vehicles",
    in_paper=True,
    mosaic="aaa;bbc",
    size=(7.2, 6.4),
    margins=Margins(left=0.2, bottom=0.08, right=0.12, top=0.36),
    panels=(
        Panel("a", here.panels.draw_spread, (SPREAD,), choices=_ON_THE_MAP),
        Panel("b", here.panels.draw_extrinsic_fleet, (DEMAND,), choices=_LONG_RUN),
        Panel("c", here.panels.draw_cooperative_fleet, (DEMAND,), choices=_LONG_RUN),
    ),
    claims=(
        Claims(here.claims.judge_spread, (SPREAD, ONE_WAY)),
        Claims(here.claims.judge_demand, (DEMAND,)),
    ),
)
