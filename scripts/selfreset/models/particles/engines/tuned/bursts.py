"""The algorithm of `plain`, arranged for speed.

This module takes ensembles from one output time to the next, and `events` applies the cooperative
resets in between. Random numbers come in blocks, from `proposals`.
"""

import numpy as np

from selfreset.models.particles.engines.process import Burst, Process
from selfreset.models.particles.engines.tuned.events import reset_pairs
from selfreset.models.particles.sampling.forces import count_steps, push
from selfreset.models.particles.sampling.motion import (
    BROWNIAN,
    COLOURED,
    Motion,
    go_home,
    move,
    move_on_a_line,
    normals_per_move,
    photograph,
)
from selfreset.runtime.jit import inlined, inner, lean
from selfreset.runtime.random.lanes import LANES, Record, fill_exponentials, fill_normals


@lean
def advance(burst: Burst, process: Process, block: Record) -> None:
    motion, force = process.motion, process.force
    for replica in range(len(burst.ensembles)):
        particles, now = burst.ensembles[replica], burst.clock
        for span in range(len(burst.spans)):
            end, steps = now + burst.spans[span], count_steps(force, burst.spans[span])
            step = burst.spans[span] / steps
            if force.step:
                push(particles, force, step / 2)
            for left in range(steps - 1, -1, -1):
                stop = end - left * step
                if process.cooperative:
                    reset_pairs(particles, now, stop, process, block)
                elif process.rate > 0:
                    _apply_last_resets(particles, now, stop, process, block)
                if force.step or burst.snapshots.size:
                    catch_up(particles, stop, block, motion)
                if force.step:
                    push(particles, force, step if left else step / 2)
                now = stop
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span])
            now = 0.0


@inlined
def _apply_last_resets(
    particles: np.ndarray, now: float, end: float, process: Process, block: Record
) -> None:
    """An extrinsic reset erases all earlier ones, so only the last before ``end`` is sampled."""
    motion, mean_wait = process.motion, len(particles) / process.rate
    for i in range(len(particles)):
        if block.used == LANES:
            fill_exponentials(block, block.wait)
            block.used = 0
        last_reset = end - mean_wait * block.wait[block.used]
        block.used += 1
        if last_reset > now:
            if motion.law == COLOURED:  # the velocity outlasts the reset
                catch_up(particles[i : i + 1], last_reset, block, motion)
            go_home(particles[i], motion)
            particles[i, -1] = last_reset


@inner
def catch_up(particles: np.ndarray, now: float, block: Record, motion: Motion) -> None:
    """Bring the particles up to date."""
    done = 0
    while done < len(particles):
        if block.spare_used == 2 * LANES:
            for row in range(normals_per_move(motion)):
                fill_normals(block, block.spare_normals[row])
            block.spare_used = 0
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
