"""The random numbers of 128 proposed resets, drawn ahead of the loops that apply them.

They are kept in a *block*: one NumPy record, which also holds the generators and the tuned
engine's working arrays. It contains no pointer, so its bytes can be saved and restored.
"""

import numpy as np

from selfreset.models.particles.sampling.kernels import Kernel, kernel_at, squared_reach
from selfreset.models.particles.sampling.rules import Rule
from selfreset.runtime.jit import inlined, inner
from selfreset.runtime.random.instructions import compare_with_two, rarely
from selfreset.runtime.random.lanes import (
    LANES,
    Record,
    below,
    fill_exponentials,
    fill_normals,
    fill_uniforms,
    next_row,
    seeded_record,
    step,
    uniform,
)
from selfreset.runtime.random.polynomials import log

LEVELS = 1024  # equal parts into which (0, 1) is cut for the test u < K(δ)
_COLUMNS = 6  # the most that a particle has before its time stamp
_PARTNERS = (2, LANES)
_FIELDS = [
    ("wait", np.float64, LANES),  # in units of the mean wait
    # Where the partners' rows begin, in the flattened particles. The second half is for the next
    # filling: those particles are fetched from memory while these are worked on.
    ("first", np.uint64, 2 * LANES),
    ("second", np.uint64, 2 * LANES),
    ("level", np.uint64, LANES),  # the part in which the proposal's u lies, counted down from 1
    # Two normal numbers for each column of the pair, in the polar form of the Box–Muller method.
    ("half_squared_radius", np.float64, (_COLUMNS, LANES)),
    ("turn", np.float64, (_COLUMNS, LANES)),
    # What transitions.py finds for each partner, and explains.
    *((name, np.float64, _PARTNERS) for name in ("idle", "drift_time", "variance", "kept")),
    *((name, np.float64, _PARTNERS) for name in ("carried", "remembered", "coupling")),
    ("velocity_variance", np.float64, _PARTNERS),
    ("kick", np.float64, (_COLUMNS, *_PARTNERS)),
    # Only for other rules than the midpoint, and drawn only if the rule needs them.
    ("rule_uniform", np.float64, LANES),
    ("partition_normals", np.float64, (3, 2 * LANES)),
    ("of_a_pair", np.float64, LANES),  # 0 where the proposal is an extrinsic reset of `first`
    ("spare_normals", np.float64, (_COLUMNS, 2 * LANES)),  # for moves outside the event loop
    ("spare_uniforms", np.float64, LANES),
    ("squared_reach", np.float64, LEVELS + 1),  # the δ² at which K falls to each level
    ("used", np.int64),
    ("spare_used", np.int64),
    ("partition_left", np.int64),
    ("uniforms_left", np.int64),
]


def new_block(seed: np.random.SeedSequence, kernel: Kernel) -> Record:
    """A block serves one kernel and one shape of ensemble for all its life."""
    block = seeded_record(seed, _FIELDS)
    block["used"], block["spare_used"] = LANES, 2 * LANES
    block["squared_reach"] = squared_reach(kernel, np.linspace(1, 0, LEVELS + 1))
    block["of_a_pair"] = 1.0
    return block


@inner
def refill(block: Record, particles: np.ndarray) -> None:
    n, columns = particles.shape
    for _ in range(1 if block.first[LANES] != block.second[LANES] else 2):  # twice at the start
        _draw_essentials(block, np.uint32(n), np.uint32(columns))
    for column in range(1, columns - 1):
        fill_exponentials(block, block.half_squared_radius[column])
        fill_uniforms(block, block.turn[column])
    block.used = 0


@inlined
def _draw_essentials(block: Record, n: np.uint32, columns: np.uint32) -> None:
    """All that white noise on a line needs. In one loop, integer and float work can overlap."""
    counter = block.counter
    for k in range(LANES):
        pair, state = step((block.a[k], block.b[k], block.c[k], counter))
        wait, state = step(state)
        radius, state = step(state)
        turn, state = step(state)
        block.a[k], block.b[k], block.c[k], _ = state

        # Each partner gets half a word, and the bits that a uniform number leaves unused.
        first = below(n, np.uint32(pair >> np.uint64(32)), wait) * columns
        second = below(np.uint32(n - 1), np.uint32(pair), radius) * columns
        second += np.uint32(columns if np.int64(second) >= np.int64(first) else 0)
        block.first[k], block.first[LANES + k] = block.first[LANES + k], first
        block.second[k], block.second[LANES + k] = block.second[LANES + k], second
        block.level[k] = turn % np.uint64(LEVELS)
        block.turn[0, k] = uniform(turn)
        block.wait[k] = -log(uniform(wait))
        block.half_squared_radius[0, k] = -log(uniform(radius))
    block.counter = counter + np.uint64(4)


@inlined
def refill_for_rule(block: Record, rule: Rule, dim: int, extrinsic_share: float) -> None:
    if rule.slope or rule.address:
        fill_uniforms(block, block.rule_uniform)
    if rule.noise:
        for axis in range(dim):  # normals come in pairs, so one filling serves two blocks
            normals = block.partition_normals[axis]
            if block.partition_left:
                for k in range(LANES):
                    normals[k] = normals[LANES + k]
            else:
                fill_normals(block, normals)
        block.partition_left = 1 - block.partition_left
    if extrinsic_share:
        words = block.words[next_row(block)]
        for k in range(LANES):
            block.of_a_pair[k] = 1.0 if uniform(words[k]) >= extrinsic_share else 0.0


@inlined
def if_accepted(value: float, block: Record, k: int, squared: float, kernel: Kernel) -> float:
    """``value`` if u < K(δ) for proposal k, else 0. ``squared`` is δ².

    The level of u nearly always decides that, by a look at the table of K's inverse. Only once in
    `LEVELS` proposals does K(δ) lie in the same level, and only then is it evaluated.
    """
    result, undecided = compare_with_two(squared, block.squared_reach, block.level[k], value)
    if rarely(undecided):
        return value * _accepts_within_level(block, block.level[k], squared, kernel)
    return result


@inner
def _accepts_within_level(block: Record, level: int, squared: float, kernel: Kernel) -> bool:
    u = (LEVELS - 1 - level + uniform(block.words[next_row(block), 0])) / LEVELS
    return u < kernel_at(kernel, squared)
