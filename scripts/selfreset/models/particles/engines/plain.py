"""The exact algorithm, written to be read. It is the reference for the tuned engine.

Since K is bounded, pairs can be proposed uniformly at a constant total rate. Only the two
particles of a proposal are brought up to date, and the reset happens with probability K/bound.
"""

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Burst, Process
from selfreset.models.particles.sampling.forces import count_steps, push
from selfreset.models.particles.sampling.kernels import kernel_at
from selfreset.models.particles.sampling.motion import (
    go_home,
    move,
    normals_per_move,
    photograph,
    squared_distance,
)
from selfreset.models.particles.sampling.rules import reset_pair
from selfreset.runtime.jit import compiled

# The columns of the log of resets. An extrinsic reset has no second partner.
REPLICA, SPAN, CLOCK, FIRST, SECOND, FIRST_FROM, SECOND_FROM, FIRST_TO, SECOND_TO = range(9)


@compiled
def advance(burst: Burst, process: Process, rng: Generator, logging: bool) -> np.ndarray:
    """Run the burst, and return its resets if ``logging``."""
    kernel, motion, force = process.kernel, process.motion, process.force
    n = burst.ensembles.shape[1]
    extrinsic = n * process.extrinsic_rate
    rate = process.rate + extrinsic
    normals = np.empty(normals_per_move(motion))
    log = [0.0][:0]

    def update(particle: np.ndarray, now: float) -> None:
        for index in range(len(normals)):
            normals[index] = rng.standard_normal()
        move(particle, now, normals, motion)

    def reset(particles: np.ndarray, now: float, end: float, replica: int, span: int) -> None:
        # The proposal that overshoots the end is dropped: waiting times have no memory.
        while (now := now + rng.standard_exponential() / rate) < end:
            i = int(rng.random() * n)
            update(particles[i], now)
            if process.cooperative and not (extrinsic and rng.random() * rate < extrinsic):
                j = (i + 1 + int(rng.random() * (n - 1))) % n
                update(particles[j], now)
                squared = squared_distance(particles[i], particles[j], motion.dim)
                if rng.random() * kernel.bound >= kernel_at(kernel, squared):
                    continue
                before = (float(i), float(j), particles[i, 0], particles[j, 0])
                reset_pair(particles[i], particles[j], process.rule, motion.dim, rng)
                after = (particles[i, 0], particles[j, 0])
            else:
                before = (float(i), np.nan, particles[i, 0], np.nan)
                go_home(particles[i], motion)
                after = (particles[i, 0], np.nan)
            if logging:
                for entry in (float(replica), float(span), now, *before, *after):
                    log.append(entry)

    for replica, particles in enumerate(burst.ensembles):
        now = burst.clock
        for span, duration in enumerate(burst.spans):
            end, steps = now + duration, count_steps(force, duration)  # one, without a force
            for left in range(steps - 1, -1, -1):
                stop = end - left * duration / steps
                if force.step:
                    push(particles, force, duration / steps / 2)
                reset(particles, now, stop, replica, span)
                if force.step or burst.snapshots.size:
                    for i in range(n):
                        update(particles[i], stop)
                if force.step:
                    push(particles, force, duration / steps / 2)
                now = stop
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span])
            now = 0.0
    return np.array(log)
