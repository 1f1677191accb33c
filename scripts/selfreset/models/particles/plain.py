"""The exact algorithm, written to be read. It is the reference for the tuned engine.

Since K is bounded, pairs can be proposed uniformly at a constant total rate. Only the two
particles of a proposal are brought up to date, and the reset happens with probability K/bound.
"""

import numpy as np
from numpy.random import Generator

from selfreset.models.jit import compiled
from selfreset.models.particles.kernels import kernel_at
from selfreset.models.particles.motion import (
    go_home,
    meet,
    move,
    normals_per_move,
    photograph,
    squared_distance,
)
from selfreset.models.particles.process import Burst, Process

# The columns of the log of resets. An extrinsic reset has no second partner.
REPLICA, SPAN, CLOCK, DESTINATION, FIRST, SECOND, FIRST_FROM, SECOND_FROM = range(8)


@compiled
def advance(burst: Burst, process: Process, rng: Generator, logging: bool) -> np.ndarray:
    """Run the burst, and return its resets if ``logging``."""
    kernel, motion = process.kernel, process.motion
    normals = np.empty(normals_per_move(motion))
    log = [0.0][:0]

    def update(particle: np.ndarray, now: float) -> None:
        for index in range(len(normals)):
            normals[index] = rng.standard_normal()
        move(particle, now, normals, motion)

    for replica, particles in enumerate(burst.ensembles):
        n, now = len(particles), burst.clock
        for span in range(len(burst.spans)):
            end = now + burst.spans[span]
            # The proposal that overshoots the end is dropped: waiting times have no memory.
            while (now := now + rng.standard_exponential() / process.rate) < end:
                i = int(rng.random() * n)
                update(particles[i], now)
                if process.cooperative:
                    j = (i + 1 + int(rng.random() * (n - 1))) % n
                    update(particles[j], now)
                    squared = squared_distance(particles[i], particles[j], motion.dim)
                    if rng.random() * kernel.bound >= kernel_at(kernel, squared):
                        continue
                    partners = (float(i), float(j), particles[i, 0], particles[j, 0])
                    meet(particles[i], particles[j], motion.dim)
                else:
                    partners = (float(i), np.nan, particles[i, 0], np.nan)
                    go_home(particles[i], motion)
                if logging:
                    for entry in (float(replica), float(span), now, particles[i, 0], *partners):
                        log.append(entry)
            if burst.snapshots.size:
                for i in range(n):
                    update(particles[i], end)
                photograph(particles, burst.snapshots[replica, span])
            now = 0.0
    return np.array(log)
