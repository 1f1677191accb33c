"""The random numbers of one piece of a run, drawn 128 at a time into a *block*.

A block is one NumPy record. It holds the generators, stocks of numbers for the general loop and
the parts, and the fast paths' working arrays.
"""

from typing import Any

import numba
import numpy as np

from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.numba_internals import address_of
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
# The last field is the address of `_restock`. Pasted into a loop, that would slow all of it down.
_LAYOUT = layout_with(
    [*_STOCKS, *_PROPOSALS, *((name, np.int64) for name in (*_COUNTS, "restock"))]
)

# Examples of the arguments that parts take, for `signature`.
BLOCK, RNG = np.zeros(1, _LAYOUT)[0], np.random.default_rng(0)
ROW, TABLE = np.zeros(0), np.zeros((0, 0))


def signature(returned: Any, *arguments: Any) -> Any:
    """Of a function that takes and returns such values. Parts are called by their address."""
    return numba.typeof(returned)(*map(numba.typeof, arguments))


_RESTOCK = signature(None, BLOCK)
_call_restock = call_by_address(_RESTOCK)


def new_randomness(seed: np.random.SeedSequence) -> tuple[Record, np.random.Generator]:
    """A block, and a NumPy generator for users' functions and the rarer distributions."""
    for_block, for_generator = seed.spawn(2)
    block = seeded_record(for_block, _LAYOUT)
    block["used"], block["of_a_pair"] = LANES, 1.0
    block["restock"] = address_of(_restock, _RESTOCK)
    return block, np.random.Generator(np.random.SFC64(for_generator))


def to_save(block: Record) -> tuple[np.ndarray, np.ndarray]:
    """Its bytes, but for the address, which holds only in this process."""
    raw, place = np.asarray(block).reshape(1).view(np.uint8), _LAYOUT.fields["restock"][1]  # type: ignore[index]
    return raw[:place], raw[place + 8 :]


@addressed
def _restock(block: Record) -> None:
    if not block.normals_left:
        fill_normals(block, block.normals)
        block.normals_left = 2 * LANES
    if not block.uniforms_left:
        fill_uniforms(block, block.uniforms)
        block.uniforms_left = LANES
    if not block.exponentials_left:
        fill_exponentials(block, block.exponentials)
        block.exponentials_left = LANES


@inlined
def restock(block: Record, left: int) -> None:
    if rarely(left == 0):
        _call_restock(block.restock, block)


@inlined
def normal(block: Record) -> float:
    restock(block, block.normals_left)
    block.normals_left -= 1
    return block.normals[np.uint64(block.normals_left)]


@inlined
def uniform(block: Record) -> float:
    restock(block, block.uniforms_left)
    block.uniforms_left -= 1
    return block.uniforms[np.uint64(block.uniforms_left)]


@inlined
def exponential(block: Record) -> float:
    restock(block, block.exponentials_left)
    block.exponentials_left -= 1
    return block.exponentials[np.uint64(block.exponentials_left)]
