"""Shared vehicles that ride at random on a street network, and are reset."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="ride a fleet of shared vehicles through a city",
    parameters=here.parameters.VehicleParameters,
    run=here.engine.ride,
    observed=("variance",),
    clock="ride",
    identities=here.identities.checks,
    predict=here.predictions.predict,
    views=here.views.views,
    animation=here.views.save_animation,
    animation_needs="trajectories",
    needs_streets=True,
    command="ride",
    examples=(
        "--streets city.graphml --vehicles 100 --rides 400 --replicas 20 --animation fleet.gif",
    ),
)
