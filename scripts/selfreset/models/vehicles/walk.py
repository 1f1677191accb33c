"""The hot loop: one ride for every vehicle, at one table look-up a step.

A junction is packed into one word, as its first move and its number of moves. A step multiplies
a random fraction by that number: the whole part picks the move, and the rest is the next fraction.
"""

from typing import NamedTuple

import numpy as np

from selfreset.errors import InputError
from selfreset.models.vehicles.streams import fill_words
from selfreset.runtime.jit import inlined
from selfreset.streets.roads import Roads

_DEGREE_BITS = np.uint64(8)
_DEGREE_MASK = np.uint64(2**8 - 1)
_FRACTION_BITS = np.uint64(56)
_FRACTION_MASK = np.uint64(2**56 - 1)
_USABLE_BITS = 32  # of a fraction, so that each path's probability is right to 2⁻²⁴ of itself

# For each vehicle: its packed junction or its chosen move, by turns; and its random fraction.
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
