"""New neutral mutations in a large population of fungi."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="follow new mutations in fungal colonies that fuse",
    parameters=here.parameters.MutationParameters,
    run=here.engine.follow_mutations,
    observed=("fixed", "surviving"),
    clock="generation",
    identities=here.identities.checks,
    predict=here.predictions.predict,
    examples=("--mutations 1e5 --spore-size 5 --anastomosis 25%",),
)
