"""The algorithm of `plain`, arranged for speed.

Random numbers come in blocks, particles are prefetched, and the serial loop that remains has no
unpredictable branch. It is written once, and compiled for the options in use: an option that is
passed as None is stripped from that copy.
"""

import numpy as np

from selfreset.models.jit import inlined, lean
from selfreset.models.particles.forces import Force, count_steps, push
from selfreset.models.particles.motion import (
    BROWNIAN,
    Motion,
    axes,
    displace,
    go_home,
    move,
    move_on_a_line,
    normals_per_move,
    photograph,
    restamp,
    squared_distance,
)
from selfreset.models.particles.process import Burst, Process
from selfreset.models.particles.proposals import (
    LOOKAHEAD,
    prefetch_pair,
    refill,
    refill_for_rule,
    refill_spare,
)
from selfreset.models.particles.rules import MIDPOINT, Rule, shifts
from selfreset.models.random.instructions import multiply_add, square_roots
from selfreset.models.random.lanes import LANES, Record


def advance(burst: Burst, process: Process, block: Record) -> None:
    on_a_line = process.motion.law == BROWNIAN and process.motion.dim == 1
    other_motion = None if on_a_line else process.motion
    force = process.force if process.force.step else None
    _advance(burst, process, block, other_motion, other_rule(process), force)


def other_rule(process: Process) -> Rule | None:
    """None if every reset is the paper's, to the midpoint."""
    return None if process.rule == MIDPOINT and not process.extrinsic_rate else process.rule


@lean
def _advance(
    burst: Burst,
    process: Process,
    block: Record,
    other_motion: Motion | None,
    rule: Rule | None,
    force: Force | None,
) -> None:
    motion = _motion(process, other_motion)
    for replica in range(len(burst.ensembles)):
        particles, now = burst.ensembles[replica], burst.clock
        for span in range(len(burst.spans)):
            end, steps = now + burst.spans[span], 1
            if force is not None:
                steps = count_steps(force, burst.spans[span])
                push(particles, force, burst.spans[span] / steps / 2)
            step = burst.spans[span] / steps
            for left in range(steps - 1, -1, -1):
                stop = end - left * step
                if process.cooperative:
                    reset_pairs(particles, now, stop, process, block, other_motion, rule)
                elif process.rate > 0:
                    _apply_last_resets(particles, now, stop, process, block, motion)
                if force is not None or burst.snapshots.size:
                    _catch_up(particles, stop, block, motion)
                if force is not None:
                    push(particles, force, step if left else step / 2)
                now = stop
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span])
            now = 0.0


@inlined
def _motion(process: Process, other_motion: Motion | None) -> Motion:
    """By default white noise on a line, spelt out as constants for the compiler."""
    if other_motion is None:
        return Motion(BROWNIAN, 1, process.motion.drift, 0.0, 0.0, 0.0, 0.0)
    return other_motion


@lean
def reset_pairs(
    particles: np.ndarray,
    now: float,
    end: float,
    process: Process,
    block: Record,
    other_motion: Motion | None,
    rule: Rule | None,
) -> None:
    """The event loop: apply all proposals from ``now`` to ``end``."""
    motion = _motion(process, other_motion)
    extrinsic = len(particles) * process.extrinsic_rate
    mean_wait = 1 / (process.rate + extrinsic)
    while True:
        for k in range(np.uint64(block.used), np.uint64(LANES)):
            now += mean_wait * block.wait[k]
            if now >= end:  # this proposal is dropped: waiting times have no memory
                block.used = k + np.uint64(1)
                return
            prefetch_pair(block, particles, k + np.uint64(LOOKAHEAD))
            first, second = particles[block.first[k]], particles[block.second[k]]
            idle = restamp(first, now, motion), restamp(second, now, motion)
            spread = square_roots(2 * idle[0], 2 * idle[1])
            displace(first, idle[0], spread[0], block.normals[:, k], motion)
            displace(second, idle[1], spread[1], block.normals[:, k + np.uint64(LANES)], motion)
            in_reach = squared_distance(first, second, motion.dim) < block.reach_squared[k]
            if rule is None:
                _meet_halfway(first, second, in_reach, motion)
            else:
                _follow_rule(first, second, in_reach, motion, rule, block, k)
        refill(block, particles, process.kernel, normals_per_move(motion))
        if rule is not None:
            refill_for_rule(block, rule, motion.dim, extrinsic * mean_wait)


@inlined
def _meet_halfway(first: np.ndarray, second: np.ndarray, in_reach: bool, motion: Motion) -> None:
    pull = 0.5 * in_reach  # a rejected pair moves by 0
    for axis in range(axes(motion.dim)):
        here, there = first[axis], second[axis]
        first[axis] = multiply_add(pull, there - here, here)
        second[axis] = multiply_add(-pull, there - here, there)


@inlined
def _follow_rule(
    first: np.ndarray,
    second: np.ndarray,
    in_reach: bool,
    motion: Motion,
    rule: Rule,
    block: Record,
    k: int,
) -> None:
    """Apply proposal k, be it of a pair or extrinsic. Factors of 0 and 1 stand in for branches."""
    of_a_pair = block.of_a_pair[k]
    accepted, home = of_a_pair * in_reach, (1 - of_a_pair) * motion.origin
    for axis in range(axes(motion.dim)):
        here, there = first[axis], second[axis]
        one, other = shifts(rule, here, there, block.rule_uniform[k])
        if rule.address and not abs(one + other) < np.inf:
            # A function may fail for a pair that does not reset: this is 0 then, else infinite.
            one = other = accepted * 1e300 * 1e300
        normal = block.partition_normals[axis, k]
        here = multiply_add(accepted, multiply_add(rule.noise, normal, one), here)
        first[axis] = multiply_add(of_a_pair, here, home)
        second[axis] = multiply_add(accepted, multiply_add(-rule.noise, normal, other), there)


@inlined
def _apply_last_resets(
    particles: np.ndarray, now: float, end: float, process: Process, block: Record, motion: Motion
) -> None:
    """An extrinsic reset erases all earlier ones, so only the last before ``end`` is sampled."""
    mean_wait = len(particles) / process.rate
    for i in range(len(particles)):
        if block.used == LANES:
            refill(block, particles[:1], process.kernel, normals_per_move(motion))
        k = block.used
        block.used += 1
        last_reset = end - mean_wait * block.wait[k]
        if last_reset > now:
            move(particles[i], last_reset, block.normals[:, k], motion)
            go_home(particles[i], motion)


@inlined
def _catch_up(particles: np.ndarray, now: float, block: Record, motion: Motion) -> None:
    done = 0
    while done < len(particles):
        if block.spare_used == 2 * LANES:
            refill_spare(block, normals_per_move(motion))
        used = block.spare_used
        count = min(len(particles) - done, 2 * LANES - used)
        if motion.law == BROWNIAN and motion.dim == 1:
            row = block.spare_normals[0][used : used + count]
            move_on_a_line(particles[done : done + count], now, row, motion.drift)
        else:
            for k in range(count):
                normals = block.spare_normals[:, np.uint64(used + k)]
                move(particles[np.uint64(done + k)], now, normals, motion)
        block.spare_used += count
        done += count
