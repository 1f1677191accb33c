from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

_SPREAD = Analysis("vehicle_spread", ("fleet_spread",), needs_streets=True)
_ONE_WAY = Analysis("vehicle_one_way", ("fleet_one_way",), needs_streets=True)
_DEMAND = Analysis("vehicle_demand", ("fleet_demand",), needs_streets=True)
_DEMAND_RIDES = {"rides": "fleet_demand.rides"}

FIGURE = Figure(
    name="fig5",
    title="Localization of shared vehicles",
    mosaic="ab;ac",
    size=(7.2, 6.0),
    panels=(
        Panel(
            "fig5a",
            "fleet_spread.spread",
            (_SPREAD,),
            size=(3.6, 6.0),
            choices={"schemes": "fleet_spread.scheme", "rides": "fleet_spread.rides"},
        ),
        Panel("fig5b", "fleet_demand.stays", (_DEMAND,), (3.6, 3.1), _DEMAND_RIDES),
        Panel("fig5c", "fleet_demand.follows", (_DEMAND,), (3.6, 3.1), _DEMAND_RIDES),
    ),
    claims=(Claims("vehicle_spread", (_SPREAD, _ONE_WAY)), Claims("vehicle_demand", (_DEMAND,))),
)
