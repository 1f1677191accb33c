from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

_COSTS = (Analysis("vehicles.vehicle_costs", ("fleet_costs",), needs_streets=True),)

FIGURE = Figure(
    name="ext6",
    title="What keeping a fleet together costs",
    mosaic="ab;cd",
    size=(7.2, 5.8),
    panels=(
        Panel("ext6a", "vehicles.fleet_costs.spread", _COSTS),
        Panel("ext6b", "vehicles.fleet_costs.following", _COSTS),
        Panel("ext6c", "vehicles.fleet_costs.relocation", _COSTS),
        Panel("ext6d", "vehicles.fleet_costs.trade_off", _COSTS),
    ),
    claims=(Claims("vehicles.vehicle_costs", _COSTS),),
)
