"""The tuned engine's event loop: the proposed resets of `plain`, up to 128 at a time.

When a particle is updated never depends on where it is. So the proposals are gone through three
times: to find how long each partner has been idle, to turn those times into moves in vector
instructions (`transitions`), and to move and reset the pairs. No branch is unpredictable.
"""

import numpy as np

from selfreset.models.particles.engines.process import Process
from selfreset.models.particles.engines.tuned.proposals import if_accepted, refill, refill_for_rule
from selfreset.models.particles.engines.tuned.transitions import find_transitions
from selfreset.models.particles.sampling.motion import BROWNIAN, COLOURED, GEOMETRIC, TRAPPED, axes
from selfreset.models.particles.sampling.rules import MIDPOINT, shifts
from selfreset.runtime.jit import inlined, lean
from selfreset.runtime.random.instructions import multiply_add, prefetch, rarely
from selfreset.runtime.random.lanes import LANES, Record

_HALFWAY, _NAMED_RULE, _FUNCTION = range(3)


@lean
def reset_pairs(
    particles: np.ndarray, now: float, end: float, process: Process, block: Record
) -> None:
    """Apply all proposals from ``now`` to ``end``."""
    motion, rule = process.motion, process.rule
    extrinsic = len(particles) * process.extrinsic_rate
    mean_wait = 1 / (process.rate + extrinsic)
    kind = _FUNCTION if rule.address else _NAMED_RULE
    if rule == MIDPOINT and not extrinsic:
        kind = _HALFWAY
    while now < end:
        if block.used == LANES:
            refill(block, particles)
            if kind != _HALFWAY:
                refill_for_rule(block, rule, motion.dim, extrinsic * mean_wait)
        start = np.uint64(block.used)
        stop, now = restamp(particles, block, start, now, end, mean_wait)
        # The proposal that overshoots the end is dropped: waiting times have no memory.
        block.used = min(np.int64(stop) + 1, LANES)
        if stop == start:
            return
        find_transitions(block, motion, start, stop)

        # Each call is a copy of one loop, from which the compiler strips what a constant rules out.
        law, given = motion.law, (particles, block, start, stop, process)
        if motion.dim > 1 and law == BROWNIAN and kind == _HALFWAY:
            _apply(*given, BROWNIAN, motion.dim, _HALFWAY)
        elif motion.dim > 1 or (law != BROWNIAN and kind != _HALFWAY):
            _apply(*given, law, motion.dim, kind)
        elif kind == _NAMED_RULE:
            _apply(*given, BROWNIAN, 1, _NAMED_RULE)
        elif kind == _FUNCTION:
            _apply(*given, BROWNIAN, 1, _FUNCTION)
        elif law == BROWNIAN:
            _apply(*given, BROWNIAN, 1, _HALFWAY)
        elif law == TRAPPED:
            _apply(*given, TRAPPED, 1, _HALFWAY)
        elif law == GEOMETRIC:
            _apply(*given, GEOMETRIC, 1, _HALFWAY)
        else:
            _apply(*given, COLOURED, 1, _HALFWAY)


@inlined
def restamp(
    particles: np.ndarray, block: Record, start: np.uint64, now: float, end: float, mean_wait: float
) -> tuple[np.uint64, float]:
    """Note the partners' idle times. Return the first proposal not reached, and the time."""
    stamps, last = particles.flat, np.uint64(particles.shape[1] - 1)
    for k in range(start, np.uint64(LANES)):
        now += mean_wait * block.wait[k]
        if now >= end:
            return np.uint64(k), now
        prefetch(particles, block.first[k + np.uint64(LANES)])
        first, second = block.first[k] + last, block.second[k] + last
        one, other = now - stamps[first], now - stamps[second]
        stamps[first] = stamps[second] = now
        block.idle[0, k], block.idle[1, k] = one, other
    return np.uint64(LANES), now


@inlined
def _apply(
    particles: np.ndarray,
    block: Record,
    start: np.uint64,
    stop: np.uint64,
    process: Process,
    law: int,
    dim: int,
    kind: int,
) -> None:
    """Move the partners of each proposal, and reset them if it is accepted."""
    numbers = particles.flat
    for k in range(start, stop):
        prefetch(particles, block.second[k + np.uint64(LANES)])
        first, second = block.first[k], block.second[k]
        # The first axis stays in registers until the end, since most runs have no other.
        x = _moved(particles, first, 0, block, 0, k, law, dim)
        y = _moved(particles, second, 0, block, 1, k, law, dim)
        squared = (y - x) ** 2
        for axis in range(1, axes(dim)):
            here = _moved(particles, first, axis, block, 0, k, law, dim)
            there = _moved(particles, second, axis, block, 1, k, law, dim)
            numbers[first + np.uint64(axis)], numbers[second + np.uint64(axis)] = here, there
            squared += (there - here) ** 2
        accepted = if_accepted(0.5 if kind == _HALFWAY else 1.0, block, k, squared, process.kernel)
        numbers[first], numbers[second] = _reset(x, y, 0, accepted, block, k, process, kind)
        for axis in range(1, axes(dim)):
            one, other = first + np.uint64(axis), second + np.uint64(axis)
            numbers[one], numbers[other] = _reset(
                numbers[one], numbers[other], axis, accepted, block, k, process, kind
            )


@inlined
def _moved(
    particles: np.ndarray,
    row: np.uint64,
    axis: int,
    block: Record,
    partner: int,
    k: int,
    law: int,
    dim: int,
) -> float:
    """Return a coordinate after the particle's idle time, and update its velocity, if any."""
    numbers = particles.flat
    x, kick = numbers[row + np.uint64(axis)], block.kick[axis, partner, k]
    if law == BROWNIAN:
        return x + kick
    if law == GEOMETRIC:
        return x * kick
    if law == COLOURED:
        column = np.uint64(dim + axis)
        velocity, push = numbers[row + column], block.kick[column, partner, k]
        numbers[row + column] = multiply_add(block.remembered[partner, k], velocity, push)
        kick = multiply_add(block.coupling[partner, k], push, kick)
        kick = multiply_add(block.carried[partner, k], velocity, kick)
    return multiply_add(block.kept[partner, k], x, kick)


@inlined
def _reset(
    x: float,
    y: float,
    axis: int,
    accepted: float,
    block: Record,
    k: int,
    process: Process,
    kind: int,
) -> tuple[float, float]:
    """The partners' coordinates after proposal k. Factors of 0 and 1 stand in for branches."""
    if kind == _HALFWAY:
        return multiply_add(accepted, y - x, x), multiply_add(-accepted, y - x, y)
    rule = process.rule
    one, other = shifts(rule, x, y, block.rule_uniform[k], kind == _FUNCTION)
    if kind == _FUNCTION and rarely(not abs(one + other) < np.inf):
        # A function may fail for a pair that does not reset: this is 0 then, else infinite.
        one = other = accepted * block.of_a_pair[k] * 1e300 * 1e300
    if rule.noise + process.extrinsic_rate == 0:
        return multiply_add(accepted, one, x), multiply_add(accepted, other, y)
    of_a_pair, normal = block.of_a_pair[k], block.partition_normals[axis, k]
    x = multiply_add(accepted, multiply_add(rule.noise, normal, one), x)
    y = multiply_add(accepted * of_a_pair, multiply_add(-rule.noise, normal, other), y)
    origin = process.motion.origin
    return multiply_add(of_a_pair, x, multiply_add(-of_a_pair, origin, origin)), y
