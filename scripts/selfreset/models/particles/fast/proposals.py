"""The random numbers of 128 proposed resets, drawn ahead of the loops that apply them."""

import numpy as np

from selfreset.models.particles.parts.kernel.compiled import LEVELS, Kernel, kernel_at
from selfreset.models.particles.parts.rule.compiled import Rule
from selfreset.runtime.jit import addressed, inlined, inner
from selfreset.runtime.random.instructions import compare_with_two, rarely
from selfreset.runtime.random.lanes import (
    LANES,
    Record,
    below,
    fill_exponentials,
    fill_normals,
    fill_uniforms,
    next_row,
    step,
    uniform,
)
from selfreset.runtime.random.polynomials import log


@addressed
def refill(block: Record, n: int, columns: int) -> None:
    for _ in range(1 if block.first[LANES] != block.second[LANES] else 2):  # twice at the start
        _draw_essentials(block, np.uint32(n), np.uint32(columns))
    block.used = 0


@addressed
def refill_for_more_columns(block: Record, n: int, columns: int) -> None:
    """For further axes, and velocities."""
    for column in range(1, columns - 1):
        fill_exponentials(block, block.half_squared_radius[column])
        fill_uniforms(block, block.turn[column])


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


@addressed
def refill_for_rule(block: Record, rule: Rule, dim: int, share_of_returns: float) -> None:
    if rule.slope or rule.own:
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
    if share_of_returns:
        words = block.words[next_row(block)]
        for k in range(LANES):
            block.of_a_pair[k] = 1.0 if uniform(words[k]) >= share_of_returns else 0.0


@inlined
def if_accepted(value: float, block: Record, k: int, squared: float, kernel: Kernel) -> float:
    """``value`` if u < K(δ) for proposal k, else 0. ``squared`` is δ².

    The level of u nearly always decides that, by a look at the table of K's inverse. Only once in
    `LEVELS` proposals does K(δ) lie in the same level, and only then is it evaluated.
    """
    result, undecided = compare_with_two(squared, kernel.squared_reach, block.level[k], value)
    if rarely(undecided):
        return value * _accepts_within_level(block, block.level[k], squared, kernel)
    return result


@inner
def _accepts_within_level(block: Record, level: int, squared: float, kernel: Kernel) -> bool:
    u = (LEVELS - 1 - level + uniform(block.words[next_row(block), 0])) / LEVELS
    return u < kernel_at(kernel, squared)
