"""A marked particle's first passage to a target."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Model

with deferred_imports():
    from selfreset.models.search import engine, identities, parameters, predictions, views

MODEL = Model(
    summary="time a marked particle's first passage to a target",
    parameters=parameters.SearchParameters,
    run=engine.first_passage,
    observed=("passage_time", "censored"),
    identities=identities.checks,
    predict=predictions.predict,
    views=views.views,
    examples=("--n 200 --rho 64 --target 0.4 --runs 5000",),
)
