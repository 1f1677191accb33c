"""Shared vehicles that ride at random on a street network, and are reset."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Model

with deferred_imports():
    from selfreset.models.vehicles import engine, identities, parameters, predictions, views

MODEL = Model(
    summary="ride a fleet of shared vehicles through a city",
    parameters=parameters.VehicleParameters,
    run=engine.ride,
    observed=("variance",),
    clock="ride",
    identities=identities.checks,
    predict=predictions.predict,
    views=views.views,
    animation=views.save_animation,
    animation_needs="trajectories",
    needs_streets=True,
    command="ride",
    examples=(
        "--streets city.graphml --vehicles 100 --rides 400 --replicas 20 --animation fleet.gif",
    ),
)
