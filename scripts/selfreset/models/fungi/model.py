"""Fungal colonies with two genotypes, which fuse, grow and make spores."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="evolve fungal colonies that fuse",
    parameters=here.parameters.FungiParameters,
    run=here.engine.evolve_fungi,
    observed=("fixed",),
    clock="generation",
    identities=here.identities.checks,
    predict=here.predictions.predict,
    views=here.views.views,
    examples=("--colonies 25000 --spore-size 20 --anastomosis 25% --generations 25",),
)
