"""New neutral mutations in a large population of fungi."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Model

with deferred_imports():
    from selfreset.models.mutations import engine, identities, parameters, predictions

MODEL = Model(
    summary="follow new mutations in fungal colonies that fuse",
    parameters=parameters.MutationParameters,
    run=engine.follow_mutations,
    observed=("fixed", "surviving"),
    clock="generation",
    identities=identities.checks,
    predict=predictions.predict,
    examples=("--mutations 1e5 --spore-size 5 --anastomosis 25%",),
)
