"""Shared vehicles that ride at random on a street network, and are reset."""

from selfreset.catalog import Model
from selfreset.deferred import deferred_imports

with deferred_imports():
    from selfreset.models.vehicles import animation, engine, identities, parameters
    from selfreset.plotting import street_map

MODEL = Model(
    summary="ride a fleet of shared vehicles through a city",
    parameters=parameters.VehicleParameters,
    run=engine.ride,
    observed=("variance",),
    clock="ride",
    identities=identities.checks,
    final_view=street_map.draw_fleet,
    animation=animation.save_animation,
    needs_streets=True,
    command="ride",
    examples=(
        "--streets city.graphml --vehicles 100 --rides 400 --replicas 20 --animation fleet.gif",
    ),
)
