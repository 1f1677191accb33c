"""The compiled loop over requests.

Vehicles are alike, so a fleet is only the number of them at each place, and a request costs the
same in a fleet of any size. Places are also counted in groups, through which a random vehicle is
found quickly.
"""

import math
from typing import NamedTuple

import numpy as np

from selfreset.models.vehicles.nearest import Grid, nearest_junction
from selfreset.models.vehicles.streams import fill_words, skipped, uniform
from selfreset.runtime.jit import compiled, inlined

Place = np.uint64  # an unsigned index saves the check for a negative one

_BATCH = 256  # trips that are looked up together, so that their waits for memory overlap
_NUDGE = 1e-9  # km; it settles at random which of several equally near places is taken


class Rules(NamedTuple):
    ends: np.ndarray
    position: np.ndarray
    grid: Grid
    vehicles: int
    cooperative: bool
    reset_scale: float
    depot: int


class Fleets(NamedTuple):
    """Each array has a row for each replica."""

    stream: np.ndarray
    parked: np.ndarray  # (place)
    lost: np.ndarray  # (place): requests, since the middle of the run
    served: np.ndarray  # (stretch)
    moved: np.ndarray  # (stretch), in km


class Counts(NamedTuple):
    """One fleet's parked vehicles."""

    places: np.ndarray
    groups: np.ndarray
    shift: Place  # a group has 2**shift places


@compiled
def play(
    rules: Rules, fleets: Fleets, which: np.ndarray, stretches: np.ndarray, edges: np.ndarray
) -> None:
    """Take these fleets through these stretches of requests, which lie between ``edges``."""
    places = len(rules.position)
    shift = int(math.log2(places) / 2)
    words, batch = np.empty(_BATCH, np.uint64), np.empty((_BATCH, 2), rules.ends.dtype)
    for fleet in which:
        stream, parked, lost = fleets.stream[fleet], fleets.parked[fleet], fleets.lost[fleet]
        counts = Counts(parked, np.zeros((places >> shift) + 1, np.int64), np.uint64(shift))
        for place in range(places):
            counts.groups[place >> shift] += parked[place]
        for stretch in stretches:
            if edges[stretch] == edges[-1] // 2:
                lost[:] = 0
            served, moved = 0, 0.0
            next_reset = 1 + skipped(stream, rules.reset_scale)
            for first in range(edges[stretch], edges[stretch + 1], _BATCH):
                count = min(_BATCH, edges[stretch + 1] - first)
                _draw_trips(rules.ends, stream, words[:count], batch)
                for request in range(count):
                    origin, goal = np.uint64(batch[request, 0]), np.uint64(batch[request, 1])
                    found = int(parked[origin] > 0)  # as a number, since a branch would mispredict
                    _park(counts, origin, -found)
                    _park(counts, goal, found)
                    lost[origin] += 1 - found
                    served += found
                    if served == next_reset:
                        moved += _reset(rules, stream, counts, goal)
                        next_reset += 1 + skipped(stream, rules.reset_scale)
            fleets.served[fleet, stretch], fleets.moved[fleet, stretch] = served, moved


@inlined
def _draw_trips(ends: np.ndarray, stream: np.ndarray, words: np.ndarray, batch: np.ndarray) -> None:
    fill_words(stream, words)
    for index in range(len(words)):  # 40 random bits times at most 24 of the number of trips
        trip = (words[index] >> np.uint64(24)) * np.uint64(len(ends)) >> np.uint64(40)
        batch[index, 0], batch[index, 1] = ends[trip, 0], ends[trip, 1]


@inlined
def _park(counts: Counts, place: Place, vehicles: int) -> None:
    counts.places[place] += vehicles
    counts.groups[place >> counts.shift] += vehicles


@inlined
def _reset(rules: Rules, stream: np.ndarray, counts: Counts, here: Place) -> float:
    """Reset the vehicle that has arrived ``here``, and return the km that are moved."""
    position, goal, moved = rules.position, np.uint64(rules.depot), 0.0
    _park(counts, here, -1)
    if rules.cooperative:
        there = _place_of(counts, int(uniform(stream) * (rules.vehicles - 1)))
        x = (position[here, 0] + position[there, 0]) / 2 + _NUDGE * (uniform(stream) - 0.5)
        y = (position[here, 1] + position[there, 1]) / 2 + _NUDGE * (uniform(stream) - 0.5)
        goal = np.uint64(nearest_junction(rules.grid, x, y))
        _park(counts, there, -1)
        _park(counts, goal, 1)
        moved = _distance(position, there, goal)
    _park(counts, goal, 1)
    return moved + _distance(position, here, goal)


@inlined
def _place_of(counts: Counts, vehicle: int) -> Place:
    """Where a vehicle is, if they are numbered place by place."""
    one, group = np.uint64(1), np.uint64(0)
    while vehicle >= counts.groups[group]:
        vehicle -= counts.groups[group]
        group += one
    place = group << counts.shift
    while vehicle >= counts.places[place]:
        vehicle -= counts.places[place]
        place += one
    return place


@inlined
def _distance(position: np.ndarray, first: Place, second: Place) -> float:
    east, north = position[first, 0] - position[second, 0], position[first, 1] - position[second, 1]
    return math.sqrt(east**2 + north**2)
