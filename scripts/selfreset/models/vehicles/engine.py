"""Sets fleets up on a network, plays their rounds in bursts, and labels the result."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.vehicles.nearest import build_grid
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.models.vehicles.rounds import Fleets, Rules, pack_moves, play_rounds
from selfreset.models.vehicles.routes import route_lengths
from selfreset.models.vehicles.streams import seeded_streams, skip_scale
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation
from selfreset.streets.network import AXES, Streets
from selfreset.streets.roads import Roads, open_roads, quarter_junctions, start_junction

_STEPS_PER_BURST = 4_000_000
_ROUTED_RIDES_PER_BURST = 20_000


@simulation(VehicleParameters)
def ride(parameters: VehicleParameters) -> xr.Dataset:
    """Simulate fleets of shared vehicles that all start at one junction.

    In a round every vehicle takes ``steps`` steps, each to a uniformly chosen neighbour; with
    probability ``preference`` its ride ends in the quarter instead. Each vehicle then triggers a
    reset with ``reset_probability``. The result's ``variance`` is s² = Σ|xᵢ − x̄|²/(N − 1) in km²,
    by replica and ride; ride 0 is the start. Positions are in km east and north on the map.

    >>> from selfreset.streets.stand_in import stand_in_city
    >>> fleet = ride(streets=stand_in_city(junctions=500), vehicles=20, rides=30, seed=1)
    >>> fleet["variance"].shape, float(fleet["variance"][0, 0])
    ((1, 31), 0.0)
    """
    streets = parameters.streets
    if not isinstance(streets, Streets):
        raise InputError("streets: must be a network, such as load_streets('city.graphml') returns")
    roads = open_roads(streets, parameters.one_way)
    rules = _rules(parameters, streets, roads)
    fleets = _at_start(parameters, rules.start)
    relocation = np.zeros(fleets.variance.shape if parameters.route_resets else 0)
    _play(parameters, roads, rules, fleets, relocation)
    return _dataset(parameters, streets, rules, fleets, relocation)


def _rules(parameters: VehicleParameters, streets: Streets, roads: Roads) -> Rules:
    quarter = quarter_junctions(streets, roads)
    if parameters.preference and not quarter.size:
        raise InputError(
            "preference: no junction of the quarter can be reached and left under one-way rules"
            if streets.in_quarter.any()
            else "preference: needs a quarter; load the streets with districts and quarter"
        )
    return Rules(
        steps=parameters.steps,
        cooperative=parameters.scheme == "cooperative",
        reset_scale=skip_scale(0 if parameters.scheme == "free" else parameters.reset_probability),
        preference_scale=skip_scale(parameters.preference),
        start=start_junction(streets, roads, parameters.start),
        quarter=quarter,
        in_quarter=streets.in_quarter.astype(np.uint8),
        position=np.array(streets.position, order="C"),  # one array type, so one compilation
    )


def _at_start(parameters: VehicleParameters, start: int) -> Fleets:
    records = (parameters.replicas, parameters.rides + 1)
    return Fleets(
        at=np.full((parameters.replicas, parameters.vehicles), start, dtype=np.uint32),
        stream=seeded_streams(parameters.seed, parameters.repeats.stop)[parameters.first_replica :],
        variance=np.empty(records),
        mean=np.empty((*records, 2)),
        quarter_share=np.empty(records),
        resets=np.zeros(parameters.replicas, dtype=np.int64),
        track=np.empty((parameters.trajectories * records[1], parameters.vehicles), np.uint32),
    )


def _play(
    parameters: VehicleParameters,
    roads: Roads,
    rules: Rules,
    fleets: Fleets,
    relocation: np.ndarray,
) -> None:
    moves, grid = pack_moves(roads), build_grid(rules.position, roads.open)
    routed, vehicles, records = parameters.route_resets, parameters.vehicles, parameters.rides + 1
    burst = _ROUTED_RIDES_PER_BURST if routed else _STEPS_PER_BURST // parameters.steps
    rounds = min(records, max(1, burst // vehicles))
    together = max(1, burst // (rounds * vehicles))  # short runs share a piece
    state = RunState(*fleets, relocation)

    def work(piece: int) -> Iterator[float]:
        which = (piece * together, min(parameters.replicas, (piece + 1) * together))
        scratch = np.empty(vehicles, np.uint32), np.empty(vehicles, np.uint64)
        log = np.empty((routed * 2 * together * rounds * vehicles, 4), dtype=np.int64)
        for first in range(0, records, rounds)[state.track(piece) :]:
            rides = (first, min(records, first + rounds))
            if logged := play_rounds(moves, grid, rules, fleets, which, rides, scratch, log):
                fleet, when, origin, goal = log[:logged].T
                lengths = route_lengths(roads, rules.position, origin, goal)
                np.add.at(relocation, (fleet, when), lengths)
            yield rides[1] / records

    run_pieces(work, -(-parameters.replicas // together), parameters, state)


def _dataset(
    parameters: VehicleParameters,
    streets: Streets,
    rules: Rules,
    fleets: Fleets,
    relocation: np.ndarray,
) -> xr.Dataset:
    by_ride, position = ("replica", "ride"), rules.position
    variables = {
        "variance": (by_ride, fleets.variance, labelled("variance of the fleet", "km²")),
        "mean": ((*by_ride, "axis"), fleets.mean, labelled("centre of the fleet", "km")),
        "position": (
            ("replica", "vehicle", "axis"),
            position[fleets.at],
            labelled("position after the last ride", "km"),
        ),
        "start_position": ("axis", position[rules.start], labelled("position of the start", "km")),
        "resets": ("replica", fleets.resets, labelled("resets triggered in the whole run")),
    }
    if rules.quarter.size:
        share = labelled("share of the fleet in the quarter")
        variables["quarter_share"] = (by_ride, fleets.quarter_share, share)
    if parameters.route_resets:
        so_far = labelled("distance along the streets of all resets so far", "km")
        variables["relocation"] = (by_ride, relocation.cumsum(axis=1), so_far)
    if parameters.trajectories:
        track = labelled("positions of the first fleet", "km")
        variables["trajectory"] = (("ride", "vehicle", "axis"), position[fleets.track], track)
    coordinates = {
        "replica": ("replica", np.array(parameters.repeats), labelled("independent fleet")),
        "ride": ("ride", np.arange(parameters.rides + 1), labelled("rides of each vehicle")),
        "axis": ("axis", AXES, labelled("direction on the map")),
    }
    facts = {
        "streets_checksum": streets.checksum,
        "streets_source": streets.facts.get("network_file") or "generated stand-in",
        "start_junction": int(streets.osm_id[rules.start]),
    }
    return xr.Dataset(variables, coordinates, facts)
