"""256 independent SFC64 generators side by side, so that a loop over them vectorises.

The lanes are fields of one NumPy record, and so is whatever they fill. Sizes and offsets are then
constants, and the compiler can prove that nothing overlaps.
"""

import math
from typing import Any

import numpy as np

from selfreset.models.jit import inlined, lean
from selfreset.models.random.polynomials import circle, log

LANES = 256
Record = Any  # with the fields that `seeded_record` gives it

_STATE = [(name, np.uint64, LANES) for name in ("a", "b", "c", "counter")]
_WARM_UP = 12  # rounds, as in NumPy
_CACHE_LINE = 64
_BITS_OF_ONE = np.float64(1).view(np.uint64)


def seeded_record(seed: np.random.SeedSequence, fields: list[Any]) -> Record:
    """The lanes, then ``fields`` set to zero. Lane 0 is ``np.random.SFC64(seed)``."""
    layout = np.dtype([*_STATE, *fields], align=True)
    memory = np.zeros(layout.itemsize + _CACHE_LINE, dtype=np.uint8)
    record = np.frombuffer(memory, layout, count=1, offset=-memory.ctypes.data % _CACHE_LINE)[0]
    words = seed.generate_state(3 * LANES, np.uint64)
    record["a"], record["b"], record["c"] = words.reshape(LANES, 3).T
    record["counter"] = 1
    _warm_up(record)
    return record


@lean
def _warm_up(lanes: Record) -> None:
    for _ in range(_WARM_UP):
        for lane in range(LANES):
            word(lanes, lane)


@inlined
def word(lanes: Record, lane: int) -> np.uint64:
    """The next 64 bits of one lane."""
    a, b, c, counter = lanes.a[lane], lanes.b[lane], lanes.c[lane], lanes.counter[lane]
    result = a + b + counter
    lanes.a[lane] = b ^ (b >> np.uint64(11))
    lanes.b[lane] = c + (c << np.uint64(3))
    lanes.c[lane] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + result
    lanes.counter[lane] = counter + np.uint64(1)
    return result


@inlined
def uniform(lanes: Record, lane: int) -> float:
    """The middle of one of 2⁵² equal parts of (0, 1): never 0 or 1."""
    from_one_to_two = np.uint64(word(lanes, lane) >> np.uint64(12) | _BITS_OF_ONE).view(np.float64)
    return from_one_to_two - (1 - 2.0**-53)


@inlined
def exponential(lanes: Record, lane: int) -> float:
    return -log(uniform(lanes, lane))


@inlined
def fill_normals(lanes: Record, normals: np.ndarray) -> None:
    """Two standard normals from each lane, by Box–Muller. They reach 8.5σ."""
    for lane in range(LANES):
        normals[lane] = math.sqrt(2 * exponential(lanes, lane))
    for lane in range(LANES):
        radius = normals[lane]
        cosine, sine = circle(uniform(lanes, lane))
        normals[lane], normals[LANES + lane] = radius * cosine, radius * sine
