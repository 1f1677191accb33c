"""The hot loop: one ride for every vehicle, at one table look-up a step.

A junction is packed into one word, as its first move and its number of moves. A step multiplies
a random fraction by that number: the whole part picks the move, and the rest is the next fraction.
"""

from typing import NamedTuple

import numpy as np

from selfreset.errors import InputError
from selfreset.models.jit import inlined
from selfreset.models.vehicles.streams import next_word
from selfreset.streets.roads import Roads

_DEGREE_BITS = np.uint64(8)
_DEGREE_MASK = np.uint64(2**8 - 1)
_FRACTION_BITS = np.uint64(56)
_FRACTION_MASK = np.uint64(2**56 - 1)
_USABLE_BITS = 32  # of a fraction, so that each path's probability is right to 2⁻²⁴ of itself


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
    moves: Moves, steps: int, at: np.ndarray, scratch: np.ndarray, stream: np.ndarray
) -> None:
    """Move each vehicle from its junction ``at``. ``scratch`` holds two words for each."""
    # A step waits for the one before, so the inner loops run over the independent vehicles.
    for done in range(0, steps, moves.steps_per_word):
        for vehicle in range(len(at)):
            scratch[vehicle, 0] = moves.packed[at[vehicle]]
            scratch[vehicle, 1] = next_word(stream) >> _DEGREE_BITS
        remaining = min(moves.steps_per_word, steps - done) - 1
        for _ in range(remaining // 3):
            for vehicle in range(len(at)):
                move, fraction = _choose(scratch[vehicle, 0], scratch[vehicle, 1])
                move, fraction = _choose(moves.packed_target[move], fraction)
                move, scratch[vehicle, 1] = _choose(moves.packed_target[move], fraction)
                scratch[vehicle, 0] = moves.packed_target[move]
        for _ in range(remaining % 3):
            for vehicle in range(len(at)):
                move, scratch[vehicle, 1] = _choose(scratch[vehicle, 0], scratch[vehicle, 1])
                scratch[vehicle, 0] = moves.packed_target[move]
        for vehicle in range(len(at)):
            at[vehicle] = moves.target[_choose(scratch[vehicle, 0], scratch[vehicle, 1])[0]]


@inlined
def _choose(packed: np.uint64, fraction: np.uint64) -> tuple[np.uint64, np.uint64]:
    product = fraction * (packed & _DEGREE_MASK)
    return (packed >> _DEGREE_BITS) + (product >> _FRACTION_BITS), product & _FRACTION_MASK
