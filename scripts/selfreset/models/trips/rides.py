"""The compiled loops over requests: drawn at random, or replayed.

Vehicles are alike, so a fleet is only the number of them at each place, and a request costs the
same in a fleet of any size. Places are also counted in groups, through which a random vehicle,
the fullest place and the busiest empty one are found quickly.
"""

import math
from typing import NamedTuple

import numpy as np

from selfreset.models.vehicles.nearest import Grid, nearest_junction
from selfreset.models.vehicles.streams import fill_words, skipped, uniform
from selfreset.runtime.jit import compiled, inlined, inner

Place = np.uint64  # an unsigned index saves the check for a negative one

_BATCH = 256  # trips that are looked up together, so that their waits for memory overlap
_FULLEST, _NEEDIEST = 0, 1
_NUDGE = 1e-9  # km; it settles at random which of several equally near places is taken


class Rules(NamedTuple):
    position: np.ndarray
    departures: np.ndarray
    grid: Grid
    vehicles: int
    cooperative: bool
    rebalance: bool
    reset_scale: float
    depot: int


class Fleets(NamedTuple):
    """Each array has a row for each replica. All but the first two hold totals since the start."""

    stream: np.ndarray
    parked: np.ndarray  # (place)
    lost: np.ndarray  # (mark, place): requests, up to each of the marks, the last being the end
    served: np.ndarray  # (edge)
    moved: np.ndarray  # (edge), in km


class Counts(NamedTuple):
    """One fleet's parked vehicles."""

    places: np.ndarray
    groups: np.ndarray
    bounds: np.ndarray  # (kind, group): no `_score` in the group is higher
    shift: Place  # a group has 2**shift places


@compiled
def play(
    rules: Rules,
    ends: np.ndarray,
    fleets: Fleets,
    which: np.ndarray,
    stretches: np.ndarray,
    edges: np.ndarray,
    marks: np.ndarray,
) -> None:
    """Take these fleets through these stretches of random requests, which lie between ``edges``."""
    words, batch = np.empty(_BATCH, np.uint64), np.empty((_BATCH, 2), ends.dtype)
    for fleet in which:
        stream, lost = fleets.stream[fleet], fleets.lost[fleet, -1]
        counts = _counted(rules, fleets.parked[fleet])
        for stretch in stretches:
            served, moved = 0, 0.0
            next_reset = 1 + skipped(stream, rules.reset_scale)
            for first in range(edges[stretch], edges[stretch + 1], _BATCH):
                count = min(_BATCH, edges[stretch + 1] - first)
                _draw_trips(ends, stream, words[:count], batch)
                for request in range(count):
                    origin, goal = np.uint64(batch[request, 0]), np.uint64(batch[request, 1])
                    found = int(counts.places[origin] > 0)  # a branch would mispredict
                    _park(rules, counts, origin, -found)
                    _park(rules, counts, goal, found)
                    lost[origin] += 1 - found
                    served += found
                    if served == next_reset:
                        moved += _reset(rules, stream, counts, goal, rules.vehicles - 1)
                        next_reset += 1 + skipped(stream, rules.reset_scale)
            _note(fleets, fleet, stretch, edges, marks, served, moved)


@compiled
def replay(
    rules: Rules,
    ends: np.ndarray,
    events: np.ndarray,
    fleets: Fleets,
    which: np.ndarray,
    edges: np.ndarray,
    marks: np.ndarray,
) -> None:
    """Take these fleets through all the recorded trips."""
    riding = np.zeros(len(ends), np.bool_)
    for fleet in which:
        stream, lost = fleets.stream[fleet], fleets.lost[fleet, -1]
        counts, parked = _counted(rules, fleets.parked[fleet]), rules.vehicles
        stretch, served, moved = 0, 0, 0.0
        until_reset = skipped(stream, rules.reset_scale)
        for event in events:
            trip, arrives = event >> 1, event & 1
            place = np.uint64(ends[trip, arrives])
            if not arrives:
                if trip == edges[stretch + 1]:
                    _note(fleets, fleet, stretch, edges, marks, served, moved)
                    stretch, served, moved = stretch + 1, 0, 0.0
                riding[trip] = found = counts.places[place] > 0
                _park(rules, counts, place, -int(found))
                lost[place] += 1 - found
                served, parked = served + found, parked - found
            elif riding[trip]:
                _park(rules, counts, place, 1)
                if until_reset == 0:
                    moved += _reset(rules, stream, counts, place, parked)
                    until_reset = 1 + skipped(stream, rules.reset_scale)
                until_reset, parked = until_reset - 1, parked + 1
        _note(fleets, fleet, stretch, edges, marks, served, moved)


@compiled
def _counted(rules: Rules, parked: np.ndarray) -> Counts:
    shift = int(math.log2(len(parked)) / 2)
    groups = (len(parked) - 1 >> shift) + 1
    bounds = np.full((2, groups), max(rules.vehicles, rules.departures.max()))
    counts = Counts(parked, np.zeros(groups, np.int64), bounds, np.uint64(shift))
    for place in range(len(parked)):
        counts.groups[place >> shift] += parked[place]
    return counts


@inner
def _note(
    fleets: Fleets,
    fleet: int,
    stretch: int,
    edges: np.ndarray,
    marks: np.ndarray,
    served: int,
    moved: float,
) -> None:
    """Add a finished stretch to the totals."""
    fleets.served[fleet, stretch + 1] = fleets.served[fleet, stretch] + served
    fleets.moved[fleet, stretch + 1] = fleets.moved[fleet, stretch] + moved
    for mark in range(len(marks)):
        for place in range(fleets.lost.shape[2] if edges[stretch + 1] == marks[mark] else 0):
            fleets.lost[fleet, mark, place] = fleets.lost[fleet, -1, place]


@inlined
def _draw_trips(ends: np.ndarray, stream: np.ndarray, words: np.ndarray, batch: np.ndarray) -> None:
    fill_words(stream, words)
    for index in range(len(words)):  # 40 random bits times at most 24 of the number of trips
        trip = (words[index] >> np.uint64(24)) * np.uint64(len(ends)) >> np.uint64(40)
        batch[index, 0], batch[index, 1] = ends[trip, 0], ends[trip, 1]


@inlined
def _park(rules: Rules, counts: Counts, place: Place, vehicles: int) -> None:
    group = place >> counts.shift
    counts.places[place] += vehicles
    counts.groups[group] += vehicles
    if rules.rebalance:
        for kind in (_FULLEST, _NEEDIEST):
            score = _score(rules, counts, place, kind)
            counts.bounds[kind, group] = max(counts.bounds[kind, group], score)


@inlined
def _score(rules: Rules, counts: Counts, place: Place, kind: int) -> int:
    vehicles = counts.places[place]
    return vehicles if kind == _FULLEST else rules.departures[place] * (vehicles == 0)


@inner
def _best(rules: Rules, counts: Counts, kind: int) -> Place:
    """The first place with the highest score. Bounds that prove too high are lowered on the way."""
    bounds, size = counts.bounds[kind], int(1 << np.int64(counts.shift))
    while True:
        group = best = 0
        bound = score = -1
        for other in range(len(bounds)):
            if bounds[other] > bound:
                group, bound = other, bounds[other]
        for place in range(group * size, min((group + 1) * size, len(counts.places))):
            found = _score(rules, counts, np.uint64(place), kind)
            if found > score:
                best, score = place, found
        if score == bound:
            return np.uint64(best)
        bounds[group] = score


@inner
def _reset(rules: Rules, stream: np.ndarray, counts: Counts, here: Place, others: int) -> float:
    """A vehicle has arrived ``here``, and so many ``others`` are parked. Returns the km moved."""
    position, goal, moved = rules.position, np.uint64(rules.depot), 0.0
    if rules.rebalance:
        goal = _best(rules, counts, _NEEDIEST)
        if counts.places[goal]:
            return 0.0
        here = _best(rules, counts, _FULLEST)
    elif rules.cooperative and not others:
        return 0.0
    _park(rules, counts, here, -1)
    if rules.cooperative:
        there = _place_of(counts, int(uniform(stream) * others))
        x = (position[here, 0] + position[there, 0]) / 2 + _NUDGE * (uniform(stream) - 0.5)
        y = (position[here, 1] + position[there, 1]) / 2 + _NUDGE * (uniform(stream) - 0.5)
        goal = np.uint64(nearest_junction(rules.grid, x, y))
        _park(rules, counts, there, -1)
        _park(rules, counts, goal, 1)
        moved = _distance(position, there, goal)
    _park(rules, counts, goal, 1)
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
