"""The algorithm of `plain`, arranged for speed.

Random numbers come in blocks, particles are prefetched, and the serial loop that remains has no
unpredictable branch. It is written once. Where the motion is passed as constants, the compiler
strips the other options from that copy.
"""

import numpy as np

from selfreset.models.jit import inlined, lean
from selfreset.models.particles.motion import (
    BROWNIAN,
    Motion,
    axes,
    displace,
    go_home,
    move,
    normals_per_move,
    photograph,
    restamp,
    squared_distance,
)
from selfreset.models.particles.process import Burst, Process
from selfreset.models.particles.proposals import LOOKAHEAD, prefetch_pair, refill, refill_spare
from selfreset.models.random.instructions import multiply_add, square_roots
from selfreset.models.random.lanes import LANES, Record


@lean
def advance(burst: Burst, process: Process, block: Record) -> None:
    motion = process.motion
    on_a_line = motion.law == BROWNIAN and motion.dim == 1
    for replica in range(len(burst.ensembles)):
        particles, now = burst.ensembles[replica], burst.clock
        for span in range(len(burst.spans)):
            end = now + burst.spans[span]
            if process.cooperative and on_a_line:
                reset_brownian_pairs(particles, now, end, process, block)
            elif process.cooperative:
                _reset_pairs(particles, now, end, process, block, motion)
            elif process.rate > 0:
                _apply_last_resets(particles, now, end, process, block, motion)
            if burst.snapshots.size:
                _catch_up(particles, end, block, motion)
                photograph(particles, burst.snapshots[replica, span])
            now = 0.0


@lean
def reset_brownian_pairs(
    particles: np.ndarray, now: float, end: float, process: Process, block: Record
) -> None:
    """The event loop for white noise on a line."""
    motion = Motion(BROWNIAN, 1, process.motion.drift, 0.0, 0.0, 0.0, 0.0)
    _reset_pairs(particles, now, end, process, block, motion)


@inlined
def _reset_pairs(
    particles: np.ndarray, now: float, end: float, process: Process, block: Record, motion: Motion
) -> None:
    """The event loop: apply all proposals from ``now`` to ``end``."""
    mean_wait = 1 / process.rate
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
            squared = squared_distance(first, second, motion.dim)
            pull = 0.5 * (squared < block.reach_squared[k])  # a rejected pair moves by 0
            for axis in range(axes(motion.dim)):
                here, there = first[axis], second[axis]
                first[axis] = multiply_add(pull, there - here, here)
                second[axis] = multiply_add(-pull, there - here, there)
        refill(block, particles, process.kernel, normals_per_move(motion))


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
        for k in range(count):
            normals = block.spare_normals[:, np.uint64(used + k)]
            move(particles[np.uint64(done + k)], now, normals, motion)
        block.spare_used += count
        done += count
