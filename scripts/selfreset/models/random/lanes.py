"""256 independent SFC64 generators side by side, so that a loop over them vectorises.

The lanes are fields of one NumPy record, and so is whatever they fill. Sizes and offsets are then
constants for the compiler. A *row* holds one number from each lane.
"""

import math
from typing import Any

import numpy as np

from selfreset.models.jit import inlined, lean
from selfreset.models.random.polynomials import circle, log

LANES = 256
ROWS = 6  # drawn together, while a lane's state is in registers
Record = Any  # with the fields that `seeded_record` gives it

_STATE = [*((name, np.uint64, LANES) for name in "abc"), ("uniforms", np.float64, (ROWS, LANES))]
_COUNTERS = [("counter", np.uint64), ("rows_left", np.int64)]
_WARM_UP = 12  # rounds, as in NumPy
_CACHE_LINE = 64
_BITS_OF_ONE = np.float64(1).view(np.uint64)


def seeded_record(seed: np.random.SeedSequence, fields: list[Any]) -> Record:
    """The lanes, and ``fields`` set to zero. Lane 0 is ``np.random.SFC64(seed)``."""
    layout = np.dtype([*_STATE, *fields, *_COUNTERS], align=True)
    memory = np.zeros(layout.itemsize + _CACHE_LINE, dtype=np.uint8)
    record = np.frombuffer(memory, layout, count=1, offset=-memory.ctypes.data % _CACHE_LINE)[0]
    words = seed.generate_state(3 * LANES, np.uint64)
    record["a"], record["b"], record["c"] = words.reshape(LANES, 3).T
    record["counter"] = 1
    for _ in range(_WARM_UP // ROWS):
        draw_rows(record)
    return record


@lean
def draw_rows(lanes: Record) -> None:
    """Step each lane `ROWS` times. A uniform is the middle of one of 2⁵² parts of (0, 1)."""
    counter = lanes.counter
    for lane in range(LANES):
        a, b, c = lanes.a[lane], lanes.b[lane], lanes.c[lane]
        for row in range(ROWS):
            word = a + b + counter + np.uint64(row)
            rotated = (c << np.uint64(24)) | (c >> np.uint64(40))
            a, b, c = b ^ (b >> np.uint64(11)), c + (c << np.uint64(3)), rotated + word
            from_one_to_two = np.uint64(word >> np.uint64(12) | _BITS_OF_ONE).view(np.float64)
            lanes.uniforms[row, lane] = from_one_to_two - (1 - 2.0**-53)
        lanes.a[lane], lanes.b[lane], lanes.c[lane] = a, b, c
    lanes.counter = counter + np.uint64(ROWS)


@inlined
def next_row(lanes: Record) -> int:
    """The index of a fresh row of ``lanes.uniforms``. It lasts until the next call."""
    if lanes.rows_left == 0:
        draw_rows(lanes)
        lanes.rows_left = ROWS
    lanes.rows_left -= 1
    return ROWS - 1 - lanes.rows_left


@lean
def fill_exponentials(lanes: Record, exponentials: np.ndarray) -> None:
    uniforms = lanes.uniforms[next_row(lanes)]
    for lane in range(LANES):
        exponentials[lane] = -log(uniforms[lane])


@lean
def fill_normals(lanes: Record, normals: np.ndarray) -> None:
    """Two standard normals from each lane, by Box–Muller. They reach 8.5σ."""
    fill_exponentials(lanes, normals)
    uniforms = lanes.uniforms[next_row(lanes)]
    for lane in range(LANES):
        radius = math.sqrt(2 * normals[lane])
        cosine, sine = circle(uniforms[lane])
        normals[lane], normals[LANES + lane] = radius * cosine, radius * sine
