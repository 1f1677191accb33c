"""The late limit of a free fleet or one with a depot, from mean value analysis."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.models.trips.loading import depot_of, trips_of
from selfreset.models.trips.parameters import WINDOWS, TripParameters
from selfreset.prediction import EXACT, Theory, blank, predicted, unknown
from selfreset.theory.queueing import mean_value_analysis, request_shares

_MOST_PLACES, _MOST_VEHICLES = 4000, 1_000_000
_NOTE = (
    "The limit after infinitely many requests, by mean value analysis. A run may be far from it."
)


def predict(job: xr.Dataset, stored: dict[str, Any], names: Collection[str]) -> Theory:
    window = range(1, WINDOWS + 1), "hundredth of the run", "1"
    course = blank("share of requests served", window=window)
    reason = "Only its limit can be known, which is late_served."
    return {"served": unknown(course, reason)} | _late(job, TripParameters.checked(stored), names)


def _late(job: xr.Dataset, given: TripParameters, names: Collection[str]) -> Theory:
    likes = {
        "late_served": blank("share of requests served in the late limit"),
        "late_distance": blank("moved per ride in the late limit", "km"),
    }
    if names and not {*likes, "lost"} & set(names):
        return {}
    if given.order == "recorded" or (given.resetting and given.scheme != "extrinsic"):
        reason = (
            "Mean value analysis needs random requests, and resets that ignore the other vehicles."
        )
        return {name: unknown(like, reason) for name, like in likes.items()}
    trips = trips_of(given, job.attrs.get("trips_checksum"))
    if trips.n_places > _MOST_PLACES or given.vehicles > _MOST_VEHICLES:
        reason = f"It is solved for up to {_MOST_PLACES:,} places and {_MOST_VEHICLES:,} vehicles."
        return {name: unknown(like, reason) for name, like in likes.items()}
    shares, depot = request_shares(trips.ends, trips.n_places), depot_of(trips, given.depot)
    late = mean_value_analysis(shares, trips.position, given.vehicles, given.resetting, depot)
    place = range(trips.n_places), "station or cell", "1"
    likes["lost"] = blank("share of all requests that is lost here in the late limit", place=place)
    return {
        name: predicted(like, np.asarray(value), EXACT, _NOTE)
        for (name, like), value in zip(likes.items(), late, strict=True)
    }
