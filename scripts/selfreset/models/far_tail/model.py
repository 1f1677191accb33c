"""The far tail of a large stationary cloud, sampled with weighted tracers."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="sample the far tail of a large stationary cloud",
    parameters=here.parameters.FarTailParameters,
    run=here.engine.far_tail,
    observed=("share",),
    clock="distance",
    identities=here.identities.checks,
    predict=here.predictions.predict,
    command="far-tail",
    examples=("--rho 21 --alpha 1 --distances 5 20 60 --replicas 4",),
)
