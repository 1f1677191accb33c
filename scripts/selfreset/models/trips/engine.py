"""`serve_trips`: sets the fleets up, plays their requests in bursts, and labels the result."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from selfreset.errors import InputError
from selfreset.models.trips.demand import Trips
from selfreset.models.trips.loading import depot_of, trips_of
from selfreset.models.trips.parameters import WINDOWS, TripParameters
from selfreset.models.trips.rides import Fleets, Rules, play, replay
from selfreset.models.vehicles.nearest import build_grid
from selfreset.models.vehicles.streams import skip_scale
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

_REQUESTS_PER_BURST = 2**23


@simulation(TripParameters)
def serve_trips(parameters: TripParameters) -> xr.Dataset:
    """A fleet serves requests, which are the ``trips``: drawn at random, or in their real order.

    A request is lost if no vehicle is at its origin. After a ride, the vehicle triggers a reset
    with ``reset_probability``. Each vehicle starts at the origin of a random trip.

    ``served`` is the share of requests served, and ``distance`` the km of resets for each that is
    served, by replica in 100 equal windows. With ``early_`` they are over as many requests as there
    are trips, which is the whole of a replay, and with ``late_`` over the second half of the run.
    ``early_lost`` and the late ``lost`` are by place. With ``order="both"``, those that begin with
    ``replayed_`` are a replay's totals, or NaN if the trips have no times. If the share served at
    random still drifts, ``settled`` is 0 and there is a warning.

    >>> serve_trips(vehicles=20, requests=200_000, replicas=4, seed=1)["served"].shape
    (4, 100)
    """
    trips, order = trips_of(parameters), parameters.order
    if order == "recorded" and trips.untimed:
        raise InputError(f"order: cannot be recorded. {trips.untimed}")
    rules = Rules(
        trips.position,
        trips.departures,
        build_grid(trips.position, np.ones(trips.n_places, bool)),
        parameters.vehicles,
        cooperative=parameters.scheme == "cooperative",
        rebalance=parameters.scheme == "rebalance",
        reset_scale=skip_scale(parameters.resetting),
        depot=depot_of(trips, parameters.depot),
    )
    orders = ["random", "recorded"] if order == "both" else [order]
    runs = [_Run(parameters, trips, each == "recorded") for each in orders]
    requests = sum(run.requests for run in runs)
    together = max(1, _REQUESTS_PER_BURST // requests)
    state = RunState(*(array for run in runs for array in run.fleets))
    bursts = [(run, stretches) for run in runs for stretches in run.bursts]

    def work(piece: int) -> Iterator[float]:
        which = np.arange(piece * together, min(parameters.replicas, (piece + 1) * together))
        for index in range(state.track(piece), len(bursts)):
            run, stretches = bursts[index]
            if run.recorded:
                replay(rules, trips.recorded, trips.events, run.fleets, which, run.edges, run.marks)
            else:
                play(rules, trips.ends, run.fleets, which, stretches, run.edges, run.marks)
            yield (index + 1) / len(bursts)

    run_pieces(work, -(-parameters.replicas // together), parameters, state)
    result = parameters.finish(_dataset(parameters, trips, runs, rules.depot))
    if not result["settled"] and order != "recorded":
        problem = (
            f"the fleet has not settled: its share served still drifts after {runs[0].requests:,}"
        )
        warnings.warn(f"{problem} requests; raise requests to see the long run", stacklevel=3)
    return result


class _Run:
    """The fleets of one order. Their totals are noted after as many requests as ``edges`` says."""

    def __init__(self, given: TripParameters, trips: Trips, recorded: bool) -> None:
        self.recorded = recorded
        self.requests = requests = len(trips.recorded) if recorded else given.requests
        self.windows = np.arange(WINDOWS + 1) * requests // WINDOWS
        self.marks = np.array([min(trips.n_trips, requests), requests // 2])
        cuts = np.arange(0, requests, requests + 1 if recorded else _REQUESTS_PER_BURST)
        self.edges = np.unique(np.concatenate([self.windows, self.marks, cuts]))
        self.bursts = np.array_split(np.arange(len(self.edges) - 1), len(cuts)) if requests else []
        streams, parked = [], []
        for replica in given.repeats:
            bits = np.random.SFC64(
                np.random.SeedSequence(given.seed, spawn_key=(replica, recorded))
            )
            shares = trips.departures / trips.n_trips
            parked.append(np.random.Generator(bits).multinomial(given.vehicles, shares))
            streams.append(bits.state["state"]["state"])
        lost = np.zeros((given.replicas, len(self.marks) + 1, trips.n_places), np.int64)
        served, moved = np.zeros((2, given.replicas, len(self.edges)))
        self.fleets = Fleets(np.array(streams), np.array(parked), lost, served, moved)

    def shares(self, prefix: str, cuts: ArrayLike, when: str) -> dict[str, xr.Variable]:
        """What was served and moved between the ``cuts``; NaN where there was no request."""
        at, requests = np.searchsorted(self.edges, cuts), np.diff(cuts)
        served, moved = (np.diff(totals[:, at]) for totals in self.fleets[-2:])
        served = np.where(requests, served, np.nan)
        variables = {}
        # A window with no ride has no reset either, and counts as 0.
        for name, values, label in (
            ("served", served / requests, labelled(f"share of requests served{when}")),
            ("distance", moved / served.clip(1), labelled(f"moved per ride{when}", "km")),
        ):
            course = xr.Variable(("replica", "window"), values, label)
            variables[prefix + name] = course.squeeze("window") if prefix else course
        if prefix:
            first, half, end = np.moveaxis(self.fleets.lost, 1, 0)
            lost = (end - half if prefix == "late_" else first) / (requests[0] or np.nan)
            label = labelled(f"share of all requests that is lost here{when}")
            name = "lost" if prefix == "late_" else f"{prefix}lost"
            variables[name] = xr.Variable(("replica", "place"), lost, label)
        return variables


def _dataset(given: TripParameters, trips: Trips, runs: list[_Run], depot: int) -> xr.Dataset:
    run, (early, half) = runs[0], runs[0].marks
    span = "as many requests as there are trips" if early == trips.n_trips else "the whole run"
    variables: dict[str, Any] = run.shares("", run.windows, "")
    variables |= run.shares("early_", [0, early], f", over {span}")
    variables |= run.shares("late_", [half, run.requests], ", over the run's second half")
    for other in runs[1:]:
        variables |= other.shares("replayed_", [0, other.requests], ", in a replay")
    variables |= {
        "departures": ("place", trips.departures, labelled("trips that start here")),
        "latitude": ("place", trips.degrees[:, 0], labelled("latitude", "degrees_north")),
        "longitude": ("place", trips.degrees[:, 1], labelled("longitude", "degrees_east")),
    }
    coordinates = {
        "replica": ("replica", np.array(given.repeats), labelled("independent fleet")),
        "window": ("window", np.arange(1, WINDOWS + 1), labelled("hundredth of the run")),
        "place": ("place", np.arange(trips.n_places), labelled("station or cell")),
        "place_name": ("place", trips.names, labelled("name, id or coordinates of the place")),
    }
    facts = {
        "trips_source": Path(trips.path or "a DataFrame").name if given.trips else "generated",
        "trips_checksum": trips.checksum,
        "n_trips": trips.n_trips,
        "requests": run.requests,
        "depot_place": depot,
        "notices": "\n".join(trips.notices),
    }
    guess = {} if "vehicles" in given.model_fields_set else {"vehicles_guessed": 1}
    return xr.Dataset(variables, coordinates, facts | guess)
