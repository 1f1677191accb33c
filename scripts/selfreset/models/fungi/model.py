"""Fungal colonies with two genotypes, which fuse, grow and make spores."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Model

with deferred_imports():
    from selfreset.models.fungi import engine, identities, parameters, predictions, views

MODEL = Model(
    summary="evolve fungal colonies that fuse",
    parameters=parameters.FungiParameters,
    run=engine.evolve_fungi,
    observed=("fixed",),
    clock="generation",
    identities=identities.checks,
    predict=predictions.predict,
    views=views.views,
    examples=("--colonies 25000 --spore-size 20 --anastomosis 25% --generations 25",),
)
