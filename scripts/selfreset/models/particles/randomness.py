"""The random numbers of one piece of a run, drawn 128 at a time into a *block*.

A block is one NumPy record. It holds the generators, stocks of numbers for the general loop and
the parts, and the fast paths' working arrays. It contains no pointer, so its bytes can be saved.
"""

from typing import Any

import numba
import numpy as np

from selfreset.runtime.jit import inlined
from selfreset.runtime.random.instructions import rarely
from selfreset.runtime.random.lanes import (
    LANES,
    Record,
    fill_exponentials,
    fill_normals,
    fill_uniforms,
    layout_with,
    seeded_record,
)

_STOCKS = [
    ("normals", np.float64, 2 * LANES),
    ("uniforms", np.float64, LANES),
    ("exponentials", np.float64, LANES),
]
_COLUMNS = 6  # the most that a particle of a fast path has before its time stamp
_PARTNERS = (2, LANES)
_PROPOSALS = [
    ("wait", np.float64, LANES),  # in units of the mean wait
    # Where the partners' rows begin, in the flattened particles. The second half is for the next
    # filling: those particles are fetched from memory while these are worked on.
    ("first", np.uint64, 2 * LANES),
    ("second", np.uint64, 2 * LANES),
    ("level", np.uint64, LANES),  # the part of (0, 1) in which the proposal's u lies
    # Two normal numbers for each column of the pair, in the polar form of the Box–Muller method.
    ("half_squared_radius", np.float64, (_COLUMNS, LANES)),
    ("turn", np.float64, (_COLUMNS, LANES)),
    # What fast/transitions.py finds for each partner, and explains.
    *((name, np.float64, _PARTNERS) for name in ("idle", "drift_time", "variance", "kept")),
    *((name, np.float64, _PARTNERS) for name in ("carried", "remembered", "coupling")),
    ("velocity_variance", np.float64, _PARTNERS),
    ("kick", np.float64, (_COLUMNS, *_PARTNERS)),
    # Only for other rules than the midpoint, and drawn only if the rule needs them.
    ("rule_uniform", np.float64, LANES),
    ("partition_normals", np.float64, (3, 2 * LANES)),
    ("of_a_pair", np.float64, LANES),  # 0 where the proposal is a return of `first`
]
_COUNTS = ("normals_left", "uniforms_left", "exponentials_left", "partition_left", "used")
_LAYOUT = layout_with([*_STOCKS, *_PROPOSALS, *((name, np.int64) for name in _COUNTS)])

# Examples of the arguments that parts take, for `signature`.
BLOCK, RNG = np.zeros(1, _LAYOUT)[0], np.random.default_rng(0)
ROW, TABLE = np.zeros(0), np.zeros((0, 0))


def signature(returned: Any, *arguments: Any) -> Any:
    """Of a function that takes and returns such values. Parts are called by their address."""
    return numba.typeof(returned)(*map(numba.typeof, arguments))


def new_randomness(seed: np.random.SeedSequence) -> tuple[Record, np.random.Generator]:
    """A block, and a NumPy generator for users' functions and the rarer distributions."""
    for_block, for_generator = seed.spawn(2)
    block = seeded_record(for_block, _LAYOUT)
    block["used"], block["of_a_pair"] = LANES, 1.0
    return block, np.random.Generator(np.random.SFC64(for_generator))


@inlined
def normal(block: Record) -> float:
    if rarely(block.normals_left == 0):
        fill_normals(block, block.normals)
        block.normals_left = 2 * LANES
    block.normals_left -= 1
    return block.normals[np.uint64(block.normals_left)]


@inlined
def uniform(block: Record) -> float:
    if rarely(block.uniforms_left == 0):
        fill_uniforms(block, block.uniforms)
        block.uniforms_left = LANES
    block.uniforms_left -= 1
    return block.uniforms[np.uint64(block.uniforms_left)]


@inlined
def exponential(block: Record) -> float:
    if rarely(block.exponentials_left == 0):
        fill_exponentials(block, block.exponentials)
        block.exponentials_left = LANES
    block.exponentials_left -= 1
    return block.exponentials[np.uint64(block.exponentials_left)]
