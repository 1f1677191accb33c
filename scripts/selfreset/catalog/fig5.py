from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

_SPREAD = Analysis("vehicles.vehicle_spread", ("fleet_spread",), needs_streets=True)
_ONE_WAY = Analysis("vehicles.vehicle_one_way", ("fleet_one_way",), needs_streets=True)
_DEMAND = Analysis("vehicles.vehicle_demand", ("fleet_demand",), needs_streets=True)
_DEMAND_RIDES = {"rides": "fleet_demand.rides"}

FIGURE = Figure(
    name="fig5",
    title="Localization of shared vehicles",
    mosaic="ab;ac",
    size=(7.2, 6.0),
    panels=(
        Panel(
            "fig5a",
            "vehicles.fleet_spread.spread",
            (_SPREAD,),
            size=(3.6, 6.0),
            choices={"schemes": "fleet_spread.scheme", "rides": "fleet_spread.rides"},
        ),
        Panel("fig5b", "vehicles.fleet_demand.stays", (_DEMAND,), (3.6, 3.1), _DEMAND_RIDES),
        Panel("fig5c", "vehicles.fleet_demand.follows", (_DEMAND,), (3.6, 3.1), _DEMAND_RIDES),
    ),
    claims=(
        Claims("vehicles.vehicle_spread", (_SPREAD, _ONE_WAY)),
        Claims("vehicles.vehicle_demand", (_DEMAND,)),
    ),
)
