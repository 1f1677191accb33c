"""Diffusing particles that reset in pairs, to the origin, or not at all."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Model

with deferred_imports():
    from selfreset.models.particles import engine, identities, parameters, predictions, views

MODEL = Model(
    summary="simulate diffusing particles that reset",
    parameters=parameters.ParticleParameters,
    run=engine.simulate,
    observed=("variance",),
    clock="time",
    identities=identities.checks,
    predict=predictions.predict,
    views=views.views,
    animation=views.save_animation,
    animation_needs="snapshots",
    command="simulate",
    examples=(
        "--n 2e4 --rho 21 --alpha 1 --times 1 2 5 10 --replicas 4 --plot cloud.png",
        "--n 2000 --rho 21 --dim 2 --times 0:5:51 --animation cloud.gif -o cloud.nc",
        "--continue cloud.nc --times 10 20",
    ),
)
