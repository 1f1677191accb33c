"""A marked particle's first passage to a target."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="time a marked particle's first passage to a target",
    parameters=here.parameters.SearchParameters,
    run=here.engine.first_passage,
    observed=("passage_time", "censored"),
    identities=here.identities.checks,
    predict=here.predictions.predict,
    views=here.views.views,
    examples=("--n 200 --rho 64 --target 0.4 --runs 5000",),
)
