"""A round of a fleet: everyone rides, some rides end in the quarter, and some vehicles reset.

The rides are the hot loop, at one look-up in a table for each step. A junction is packed into one
word, as its first move and its number of moves. A step multiplies a random fraction by that
number: the whole part picks the move, and the rest is the next fraction.
"""

from typing import NamedTuple

import numpy as np

from selfreset.errors import InputError
from selfreset.models.vehicles.nearest import Grid, nearest_junction
from selfreset.models.vehicles.streams import fill_words, skipped, uniform
from selfreset.runtime.jit import inlined, lean
from selfreset.streets.roads import Roads

# The midpoint of two neighbours is equally near both. Leaning towards the vehicle that triggers
# the reset breaks the tie fairly; rounding errors or the junctions' order would make fleets drift.
TOWARDS_PARTNER = 0.5 - 1e-9
_DEGREE_BITS = np.uint64(8)
_DEGREE_MASK = np.uint64(2**8 - 1)
_FRACTION_BITS = np.uint64(56)
_FRACTION_MASK = np.uint64(2**56 - 1)
# A ride uses at most this many bits of one random fraction, so that each path's probability is
# right to 2⁻²⁴ of itself.
_USABLE_BITS = 32

# Two arrays over the vehicles. One holds the junction and the chosen move in turn, the other the
# random fraction.
Scratch = tuple[np.ndarray, np.ndarray]


class Moves(NamedTuple):
    packed: np.ndarray  # by junction
    packed_target: np.ndarray  # by move
    target: np.ndarray
    steps_per_word: int


def pack_moves(roads: Roads) -> Moves:
    degree = np.diff(roads.first)
    if degree.max() > _DEGREE_MASK or len(roads.target) >= 2**24:
        raise InputError("streets: at most 255 may meet at a junction, and 8 million in all")
    packed = (roads.first[:-1] << int(_DEGREE_BITS) | degree).astype(np.uint32)
    steps_per_word = int(_USABLE_BITS / np.log2(max(2, degree.max())))
    return Moves(packed, packed[roads.target], roads.target.astype(np.uint32), steps_per_word)


@inlined
def ride_once(
    moves: Moves, steps: int, at: np.ndarray, scratch: Scratch, stream: np.ndarray
) -> None:
    """Move each vehicle on from its junction ``at``.

    A step waits for the one before, so the inner loops run over the independent vehicles. Keeping
    the arithmetic apart from the look-ups lets the compiler vectorise it.
    """
    place, fraction = scratch
    for vehicle in range(len(at)):
        place[vehicle] = moves.packed[at[vehicle]]
    steps_left_in_word = 0
    for step in range(steps):
        if step:
            for vehicle in range(len(at)):
                place[vehicle] = moves.packed_target[place[vehicle]]
        if not steps_left_in_word:
            fill_words(stream, fraction)
            steps_left_in_word = moves.steps_per_word
        steps_left_in_word -= 1
        for vehicle in range(len(at)):
            packed = np.uint64(place[vehicle])
            fraction[vehicle] = (fraction[vehicle] & _FRACTION_MASK) * (packed & _DEGREE_MASK)
            place[vehicle] = (packed >> _DEGREE_BITS) + (fraction[vehicle] >> _FRACTION_BITS)
    for vehicle in range(len(at)):
        at[vehicle] = moves.target[place[vehicle]]


class Rules(NamedTuple):
    steps: int
    cooperative: bool
    reset_scale: float
    preference_scale: float
    start: int
    quarter: np.ndarray
    in_quarter: np.ndarray
    position: np.ndarray


class Fleets(NamedTuple):
    """The state and the records of all fleets; each array's first index is the fleet."""

    at: np.ndarray
    stream: np.ndarray
    variance: np.ndarray
    mean: np.ndarray
    quarter_share: np.ndarray
    resets: np.ndarray
    track: np.ndarray  # the first fleet's junctions after each ride; empty if not kept


@lean
def play_rounds(
    moves: Moves,
    grid: Grid,
    rules: Rules,
    fleets: Fleets,
    which: tuple[int, int],
    rides: tuple[int, int],
    scratch: Scratch,
    log: np.ndarray,
) -> int:
    """Play a range of rides for a range of fleets; ride 0 is the start, and only recorded.

    If ``log`` has rows, each vehicle that a reset moves fills one with its fleet, ride, origin and
    destination. Returns the number of rows filled.
    """
    logged = 0
    for fleet in range(which[0], which[1]):
        at, stream = fleets.at[fleet], fleets.stream[fleet]
        for ride in range(rides[0], rides[1]):
            if ride:
                ride_once(moves, rules.steps, at, scratch, stream)
                _divert(rules, at, stream)
                vehicle = skipped(stream, rules.reset_scale)
                while vehicle < len(at):
                    partner, goal = _plan_reset(grid, rules, at, vehicle, stream)
                    for moved in (vehicle, partner):
                        if len(log) and at[moved] != goal:
                            log[logged, 0], log[logged, 1] = fleet, ride
                            log[logged, 2], log[logged, 3] = at[moved], goal
                            logged += 1
                        at[moved] = goal
                    fleets.resets[fleet] += 1
                    vehicle += 1 + skipped(stream, rules.reset_scale)
            _record(rules, fleets, fleet, ride)
    return logged


@inlined
def _divert(rules: Rules, at: np.ndarray, stream: np.ndarray) -> None:
    vehicle = skipped(stream, rules.preference_scale)
    while vehicle < len(at):
        at[vehicle] = rules.quarter[int(uniform(stream) * len(rules.quarter))]
        vehicle += 1 + skipped(stream, rules.preference_scale)


@inlined
def _plan_reset(
    grid: Grid, rules: Rules, at: np.ndarray, vehicle: int, stream: np.ndarray
) -> tuple[int, int]:
    """The vehicle that moves too (itself, if none does), and the junction that they move to."""
    if not rules.cooperative:
        return vehicle, rules.start
    partner = int(uniform(stream) * (len(at) - 1))
    partner += partner >= vehicle
    own, other = rules.position[at[vehicle]], rules.position[at[partner]]
    x = own[0] + TOWARDS_PARTNER * (other[0] - own[0])
    y = own[1] + TOWARDS_PARTNER * (other[1] - own[1])
    return partner, int(nearest_junction(grid, x, y))


@inlined
def _record(rules: Rules, fleets: Fleets, fleet: int, ride: int) -> None:
    at, position = fleets.at[fleet], rules.position
    # Measuring from one of the vehicles avoids cancellation in the variance.
    x0, y0 = position[at[0], 0], position[at[0], 1]
    sum_x, sum_y, squares, inside = 0.0, 0.0, 0.0, 0
    for vehicle in range(len(at)):
        x, y = position[at[vehicle], 0] - x0, position[at[vehicle], 1] - y0
        sum_x, sum_y, squares = sum_x + x, sum_y + y, squares + (x * x + y * y)
        inside += rules.in_quarter[at[vehicle]]
    fleets.variance[fleet, ride] = (squares - (sum_x**2 + sum_y**2) / len(at)) / (len(at) - 1)
    fleets.mean[fleet, ride, 0] = x0 + sum_x / len(at)
    fleets.mean[fleet, ride, 1] = y0 + sum_y / len(at)
    fleets.quarter_share[fleet, ride] = inside / len(at)
    if fleet == 0 and len(fleets.track):
        for vehicle in range(len(at)):
            fleets.track[ride, vehicle] = at[vehicle]
