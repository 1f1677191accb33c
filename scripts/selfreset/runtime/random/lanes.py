"""128 independent SFC64 generators side by side, so that a loop over them vectorises.

The lanes are fields of one NumPy record, and so is whatever they fill. Sizes and offsets are then
constants for the compiler. A *row* holds one number from each lane.
"""

import math
from typing import Any

import numpy as np

from selfreset.runtime.jit import inlined, lean
from selfreset.runtime.random.polynomials import circle, log

LANES = 128
ROWS = 6  # drawn together, while a lane's state is in registers
Record = Any  # with the fields that `layout_with` gives it
State = tuple[np.uint64, np.uint64, np.uint64, np.uint64]  # of one generator

_STATE = [*((name, np.uint64, LANES) for name in "abc"), ("words", np.uint64, (ROWS, LANES))]
_COUNTERS = [("counter", np.uint64), ("rows_left", np.int64)]
_WARM_UP = 12  # rounds, as in NumPy
_CACHE_LINE = 64
_BITS_OF_ONE = np.float64(1).view(np.uint64)


def layout_with(fields: list[Any]) -> np.dtype:
    return np.dtype([*_STATE, *fields, *_COUNTERS], align=True)


def seeded_record(seed: np.random.SeedSequence, layout: np.dtype) -> Record:
    """The lanes, and the other fields set to zero. Lane 0 is ``np.random.SFC64(seed)``."""
    memory = np.zeros(layout.itemsize + _CACHE_LINE, dtype=np.uint8)
    record = np.frombuffer(memory, layout, count=1, offset=-memory.ctypes.data % _CACHE_LINE)[0]
    words = seed.generate_state(3 * LANES, np.uint64)
    record["a"], record["b"], record["c"] = words.reshape(LANES, 3).T
    record["counter"] = 1
    for _ in range(_WARM_UP // ROWS):
        draw_rows(record)
    return record


@inlined
def step(state: State) -> tuple[np.uint64, State]:
    """One step of SFC64: a *word* of 64 random bits, and the next state."""
    a, b, c, counter = state
    word, rotated = a + b + counter, (c << np.uint64(24)) | (c >> np.uint64(40))
    a, b = b ^ (b >> np.uint64(11)), c + (c << np.uint64(3))
    return word, (a, b, rotated + word, counter + np.uint64(1))


@lean
def draw_rows(lanes: Record) -> None:
    """Step each lane `ROWS` times."""
    counter = lanes.counter
    for lane in range(LANES):
        state = lanes.a[lane], lanes.b[lane], lanes.c[lane], counter
        for row in range(ROWS):
            lanes.words[row, lane], state = step(state)
        lanes.a[lane], lanes.b[lane], lanes.c[lane], _ = state
    lanes.counter = counter + np.uint64(ROWS)


@inlined
def next_row(lanes: Record) -> np.uint64:
    """The index of a fresh row of ``lanes.words``. It lasts until the next call."""
    if lanes.rows_left == 0:
        draw_rows(lanes)
        lanes.rows_left = ROWS
    lanes.rows_left -= 1
    return np.uint64(ROWS - 1 - lanes.rows_left)


@inlined
def uniform(word: np.uint64) -> float:
    """The middle of one of 2⁵² parts of (0, 1). The word's lowest 12 bits stay unused."""
    return np.uint64(word >> np.uint64(12) | _BITS_OF_ONE).view(np.float64) - (1 - 2.0**-53)


@inlined
def below(n: np.uint32, bits: np.uint32, word: np.uint64) -> np.uint64:
    """A uniform integer from 0 to n − 1, from 32 bits and the 12 of a word that `uniform` leaves.

    At n = 2×10⁷ it is even to 10⁻⁶. The 32 bits alone would be 0.5 % uneven.
    """
    fine = (word & np.uint64(4095)) * n >> np.uint64(12)
    return (np.uint64(bits) * n + fine) >> np.uint64(32)


@lean
def fill_uniforms(lanes: Record, uniforms: np.ndarray) -> None:
    words = lanes.words[next_row(lanes)]
    for lane in range(LANES):
        uniforms[lane] = uniform(words[lane])


@lean
def fill_exponentials(lanes: Record, exponentials: np.ndarray) -> None:
    words = lanes.words[next_row(lanes)]
    for lane in range(LANES):
        exponentials[lane] = -log(uniform(words[lane]))


@lean
def fill_normals(lanes: Record, normals: np.ndarray) -> None:
    """Two standard normals from each lane, by the Box–Muller method. They reach 8.5σ."""
    fill_exponentials(lanes, normals)
    words = lanes.words[next_row(lanes)]
    for lane in range(LANES):
        radius = math.sqrt(2 * normals[lane])
        cosine, sine = circle(uniform(words[lane]))
        normals[lane], normals[LANES + lane] = radius * cosine, radius * sine
