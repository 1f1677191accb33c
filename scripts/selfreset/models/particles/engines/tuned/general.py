"""As `bursts`, for all the parts that it does not take.

It is compiled apart, so that a run of the paper's model never waits for it.
"""

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Burst, Process
from selfreset.models.particles.engines.tuned import spaces
from selfreset.models.particles.engines.tuned.groups import (
    next_exponential,
    propose_groups,
    update,
)
from selfreset.models.particles.sampling.clocks import comes_before, tick_after
from selfreset.models.particles.sampling.forces import count_steps, push
from selfreset.models.particles.sampling.groups import Workspace
from selfreset.models.particles.sampling.motion import COLOURED, go_home, photograph
from selfreset.runtime.jit import inlined, inner, lean
from selfreset.runtime.random.lanes import Record


@lean
def advance(burst: Burst, process: Process, work: Workspace, block: Record, rng: Generator) -> None:
    force, clocks = process.force, process.clocks
    for replica in range(len(burst.ensembles)):
        particles, ticks = burst.ensembles[replica], burst.ticks[replica]
        now, epoch = burst.clock, burst.epoch
        for span in range(len(burst.spans)):
            end, steps = now + burst.spans[span], count_steps(force, burst.spans[span])
            step = burst.spans[span] / steps
            if force.step:
                push(particles, force, step / 2)
            for left in range(steps - 1, -1, -1):
                stop = end - left * step
                if not process.cooperative:
                    _apply_last_resets(particles, ticks, epoch, now, stop, process, block, rng)
                elif clocks.number:
                    while comes_before(ticks[0], epoch + stop):
                        tick = max(now, ticks[0] - epoch)
                        propose_groups(particles, tick, tick, process, work, block, rng)
                        ticks[0] = tick_after(ticks[0], clocks, rng)
                elif spaces.takes(process):
                    spaces.reset_pairs(particles, now, stop, process, block)
                else:
                    propose_groups(particles, now, stop, process, work, block, rng)
                if force.step or burst.snapshots.size:
                    _catch_up(particles, 0, len(particles), stop, process, block)
                if force.step:
                    push(particles, force, step if left else step / 2)
                now = stop
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span])
            now, epoch = 0.0, epoch + end


@inlined
def _apply_last_resets(
    particles: np.ndarray,
    ticks: np.ndarray,
    epoch: float,
    now: float,
    end: float,
    process: Process,
    block: Record,
    rng: Generator,
) -> None:
    """An extrinsic reset erases all earlier ones, so only the last before ``end`` is applied."""
    last = -np.inf
    for i in range(len(particles)):
        if not len(ticks):
            last = end - len(particles) / process.rate * next_exponential(block)
        elif i < len(ticks):  # beyond that, the particle shares the first one's clock
            last = -np.inf
            while comes_before(ticks[i], epoch + end):
                last = max(now, ticks[i] - epoch)
                ticks[i] = tick_after(ticks[i], process.clocks, rng)
        if last >= now:
            if process.motion.law == COLOURED:  # the velocity outlasts the reset
                _catch_up(particles, i, i + 1, last, process, block)
            go_home(particles[i], process.motion)
            particles[i, -1] = last


@inner
def _catch_up(
    particles: np.ndarray, start: int, stop: int, now: float, process: Process, block: Record
) -> None:
    for i in range(start, stop):
        update(particles, i, now, process, process.motion, process.space, block)
