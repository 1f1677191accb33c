"""`serve_trips`: sets the fleets up, plays their requests in bursts, and labels the result."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import xarray as xr

from selfreset.models.trips.demand import Trips
from selfreset.models.trips.loading import depot_of, trips_of
from selfreset.models.trips.parameters import WINDOWS, TripParameters
from selfreset.models.trips.rides import Fleets, Rules, play
from selfreset.models.vehicles.nearest import build_grid
from selfreset.models.vehicles.streams import seeded_streams, skip_scale
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

_REQUESTS_PER_BURST = 2**23


@simulation(TripParameters)
def serve_trips(parameters: TripParameters) -> xr.Dataset:
    """A fleet serves requests, each of which is one of the ``trips``, drawn at random.

    A request is lost if no vehicle is at its origin. After a ride, the vehicle triggers a reset
    with ``reset_probability``. Each vehicle starts at the origin of a random trip.

    ``served`` is the share of requests served, and ``distance`` the km of resets for each that is
    served, by replica in 100 equal windows. With ``early_`` they are over as many requests as there
    are trips, and with ``late_`` over the second half of the run, as is ``lost`` by place. If the
    share served still drifts, ``settled`` is 0 and there is a warning.

    >>> serve_trips(vehicles=20, requests=200_000, replicas=4, seed=1)["served"].shape
    (4, 100)
    """
    trips, requests = trips_of(parameters), parameters.requests
    rules = Rules(
        trips.ends,
        trips.position,
        build_grid(trips.position, np.ones(trips.n_places, bool)),
        parameters.vehicles,
        cooperative=parameters.scheme == "cooperative",
        reset_scale=skip_scale(parameters.resetting),
        depot=depot_of(trips, parameters.depot),
    )
    cuts = [_windows(requests), np.arange(0, requests, _REQUESTS_PER_BURST)]
    edges = np.unique(np.append(np.concatenate(cuts), trips.n_trips).clip(max=requests))
    fleets = _at_start(parameters, trips, len(edges) - 1)
    together, state = max(1, _REQUESTS_PER_BURST // requests), RunState(*fleets)
    bursts = np.array_split(np.arange(len(edges) - 1), -(-requests // _REQUESTS_PER_BURST))

    def work(piece: int) -> Iterator[float]:
        which = np.arange(piece * together, min(parameters.replicas, (piece + 1) * together))
        for stretches in bursts[state.track(piece) :]:
            play(rules, fleets, which, stretches, edges)
            yield edges[stretches[-1] + 1] / requests

    run_pieces(work, -(-parameters.replicas // together), parameters, state)
    result = parameters.finish(_dataset(parameters, trips, fleets, edges, rules.depot))
    if not result["settled"]:
        problem = f"the fleet has not settled: its share served still drifts after {requests:,}"
        warnings.warn(f"{problem} requests; raise requests to see the long run", stacklevel=3)
    return result


def _windows(requests: int) -> np.ndarray:
    return np.arange(WINDOWS + 1) * requests // WINDOWS


def _at_start(parameters: TripParameters, trips: Trips, stretches: int) -> Fleets:
    streams = seeded_streams(parameters.seed, parameters.repeats.stop)[parameters.first_replica :]
    shares, size = trips.departures / trips.n_trips, parameters.vehicles
    parked = np.array([np.random.default_rng(seed).multinomial(size, shares) for seed in streams])
    served, moved = np.zeros((2, parameters.replicas, stretches))
    return Fleets(streams, parked, np.zeros_like(parked), served, moved)


def _dataset(
    given: TripParameters, trips: Trips, fleets: Fleets, edges: np.ndarray, depot: int
) -> xr.Dataset:
    windows, half = _windows(given.requests), given.requests // 2
    early = min(trips.n_trips, given.requests)
    variables = {}
    for prefix, cuts, when in (
        ("", windows, ""),
        ("early_", [0, early], ", over as many requests as there are trips"),
        ("late_", [half, given.requests], ", over the run's second half"),
    ):
        *firsts, last = np.searchsorted(edges, cuts)
        served, moved = (np.add.reduceat(each[:, :last], firsts, 1) for each in fleets[-2:])
        # A window with no ride has no reset either, and counts as 0.
        for name, values, label in (
            ("served", served / np.diff(cuts), labelled(f"share of requests served{when}")),
            ("distance", moved / served.clip(1), labelled(f"moved per ride{when}", "km")),
        ):
            course = xr.Variable(("replica", "window"), values, label)
            variables[prefix + name] = course.squeeze("window") if prefix else course
    lost = labelled("share of all requests that is lost here, over the run's second half")
    by_place = {
        "lost": (("replica", "place"), fleets.lost / (given.requests - half), lost),
        "departures": ("place", trips.departures, labelled("trips that start here")),
        "latitude": ("place", trips.degrees[:, 0], labelled("latitude", "degrees_north")),
        "longitude": ("place", trips.degrees[:, 1], labelled("longitude", "degrees_east")),
    }
    coordinates = {
        "replica": ("replica", np.array(given.repeats), labelled("independent fleet")),
        "window": ("window", np.arange(1, WINDOWS + 1), labelled("hundredth of the run")),
        "place": ("place", np.arange(trips.n_places), labelled("station or cell")),
    }
    facts = {
        "trips_source": Path(trips.path or "a DataFrame").name if given.trips else "generated",
        "trips_checksum": trips.checksum,
        "n_trips": trips.n_trips,
        "depot_place": depot,
        "notices": "\n".join(trips.notices),
    }
    return xr.Dataset(variables | by_place, coordinates, facts)
