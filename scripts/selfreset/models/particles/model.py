"""Diffusing particles that reset in pairs, to the origin, or not at all."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="simulate diffusing particles that reset",
    parameters=here.parameters.ParticleParameters,
    run=here.engine.simulate,
    observed=("variance", "coherence", "mean_square"),  # a result holds one of them
    clock="time",
    extend=here.continuation.continued,
    identities=here.identities.checks,
    predict=here.predictions.predict,
    views=here.views.views,
    animation=here.views.save_animation,
    animation_needs="snapshots",
    command="simulate",
    examples=(
        "--n 2e4 --rho 21 --alpha 1 --times 1 2 5 10 --replicas 4 --plot cloud.png",
        "--n 2000 --rho 21 --dim 2 --times 0:5:51 --animation cloud.gif -o cloud.nc",
        "--continue cloud.nc --times 10 20",
    ),
)
