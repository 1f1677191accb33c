"""A shared fleet that serves an operator's trips, and is reset."""

from selfreset.deferred import deferred
from selfreset.registry import Model

here = deferred(__package__)

MODEL = Model(
    summary="serve an operator's trips with a fleet that is reset",
    parameters=here.parameters.TripParameters,
    run=here.engine.serve_trips,
    observed=("served", "distance"),
    clock="window",
    identities=here.identities.checks,
    predict=here.predictions.predict,
    views=here.views.views,
    answer=here.page.answer,
    page=here.page.write_page,
    examples=(
        "trips.csv --vehicles 500 --page answer.html",
        "scooters.csv.gz --cell 250 --order recorded --scheme rebalance --plot fleet.png",
    ),
)
