"""Settled or replayed fleets, against mean value analysis or all their states listed."""

import json
import math
from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy.stats import multinomial

from selfreset.models.trips.demand import Trips
from selfreset.models.trips.loading import trips_of
from selfreset.models.trips.parameters import TripParameters
from selfreset.theory.queueing import (
    arrivals,
    listed_pairs,
    listed_replay,
    mean_value_analysis,
    one_vehicle,
    request_shares,
)
from selfreset.verification.check import Check, check_mean, mean_is_gaussian

_LEAST_FLEETS = 30
_LEAST_EVENTS = 200  # of each kind in each fleet, for its mean to be Gaussian enough
_MOST_PLACES, _MOST_STATES, _MOST_REPLAYED = 300, 300, 300
_RELAXATIONS = 20


def checks(job: xr.Dataset) -> Iterator[Check]:
    given = TripParameters.checked(json.loads(job.attrs["parameters"]))
    if given.replicas < _LEAST_FLEETS or job.sizes["place"] > _MOST_PLACES:
        return
    trips = trips_of(given, job.attrs.get("trips_checksum") if given.order == "random" else None)
    if given.order != "random":
        yield from _replayed(job, given, trips)
    if given.order == "recorded":
        return
    queued = given.scheme == "extrinsic" or not given.resetting
    exact = _queues(given, trips, job.attrs["depot_place"]) if queued else _listed(given, trips)
    if exact is None:
        return
    (served, moved), requests = exact, given.requests / 2
    if min(served, 1 - served) * requests >= _LEAST_EVENTS:
        yield check_mean("late share of requests served", job["late_served"], served)
    if given.resetting * served * requests >= _LEAST_EVENTS:
        measured = job["late_distance"] * job["late_served"]
        yield check_mean("late km of resets for each request", measured, moved)


def _replayed(job: xr.Dataset, given: TripParameters, trips: Trips) -> Iterator[Check]:
    count, places = len(trips.recorded), trips.n_places
    if not 0 < count <= _MOST_REPLAYED or given.vehicles * math.log(places) > math.log(1000):
        return
    shares, depot = request_shares(trips.ends, places), job.attrs["depot_place"]
    arrival = arrivals(given.scheme, shares, trips.position, given.resetting, depot)
    exact = listed_replay(trips.recorded, trips.events, shares.sum(1), given.vehicles, arrival)
    when = "replayed" if given.order == "both" else "early"
    served = count * job[f"{when}_served"].values
    measured = {"trips served": served, "km of resets": served * job[f"{when}_distance"].values}
    for (name, samples), mean in zip(measured.items(), exact, strict=True):
        if mean_is_gaussian(samples):
            yield check_mean(f"{name} in a replay", samples, mean)


def _queues(given: TripParameters, trips: Trips, depot: int) -> tuple[float, float] | None:
    """N vehicles that queue for requests settle up to about N² times as slowly as one."""
    shares = request_shares(trips.ends, trips.n_places)
    slowest = -np.sort(np.linalg.eigvals(one_vehicle(shares, given.resetting, depot)).real)[-2]
    if slowest * given.requests / 2 < _RELAXATIONS * given.vehicles**2:
        return None
    late = mean_value_analysis(shares, trips.position, given.vehicles, given.resetting, depot)
    return late.served, late.served * late.distance


def _listed(given: TripParameters, trips: Trips) -> tuple[float, float] | None:
    places, vehicles = trips.n_places, given.vehicles
    if math.comb(places + vehicles - 1, places - 1) > _MOST_STATES:
        return None
    shares = request_shares(trips.ends, places)
    chain = listed_pairs(shares, trips.position, vehicles, given.resetting, given.scheme)
    parked = [np.bincount(state, minlength=places) for state in chain.states]
    start = multinomial.pmf(parked, vehicles, trips.departures / trips.n_trips)
    halfway = np.linalg.matrix_power(chain.transitions, given.requests // 2)
    late = start @ halfway
    if not all(np.allclose(late @ step, late, 0, 1e-9) for step in (halfway, chain.transitions)):
        return None
    return late @ chain.served, late @ chain.moved
