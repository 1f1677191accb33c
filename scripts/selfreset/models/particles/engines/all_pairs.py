"""The paper's method: Euler steps in time, with the rates of all pairs computed at every step.

It shares neither the exact transitions nor the proposals of the other engines, and so checks both.
"""

import math

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Burst, Process
from selfreset.models.particles.sampling.forces import Force, forces_along
from selfreset.models.particles.sampling.kernels import kernel_at
from selfreset.models.particles.sampling.motion import (
    COLOURED,
    GEOMETRIC,
    Motion,
    go_home,
    photograph,
    squared_distance,
)
from selfreset.models.particles.sampling.rules import reset_pair
from selfreset.runtime.jit import compiled


@compiled
def advance(burst: Burst, process: Process, rng: Generator, longest_step: float) -> None:
    for replica, particles in enumerate(burst.ensembles):
        for span, duration in enumerate(burst.spans):
            steps = math.ceil(duration / longest_step)
            for _ in range(steps):
                _diffuse(particles, duration / steps, process.motion, process.force, rng)
                _reset(particles, duration / steps, process, rng)
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span])


@compiled
def _diffuse(
    particles: np.ndarray, step: float, motion: Motion, force: Force, rng: Generator
) -> None:
    for i in range(len(particles)):
        for axis in range(motion.dim):
            position, wiener = particles[i, axis], math.sqrt(step) * rng.standard_normal()
            if motion.law == COLOURED:
                velocity = particles[i, motion.dim + axis]
                noise = velocity * step
                change = motion.forgetting * (math.sqrt(2) * wiener - velocity * step)
                particles[i, motion.dim + axis] += change
            elif motion.law == GEOMETRIC:
                noise = motion.volatility * position * wiener
            else:
                noise = math.sqrt(2) * wiener
            pull = (motion.drift if axis == 0 else 0.0) - motion.trap * position
            if force.step:
                pull += forces_along(force, position, step)[0]
            particles[i, axis] += pull * step + noise


@compiled
def _reset(particles: np.ndarray, step: float, process: Process, rng: Generator) -> None:
    """Fire each pair, or particle, with probability 1 − exp(−rate·step).

    Spending one exponential draw across the rates does so without a random number for each.
    """
    n, kernel, dim = len(particles), process.kernel, process.motion.dim
    pair_rate = process.rate / kernel.bound / (n * (n - 1) / 2)  # ϱ/N
    home_rate = process.extrinsic_rate if process.cooperative else process.rate / n
    patience = rng.standard_exponential()
    for i in range(n):
        patience -= home_rate * step
        if patience < 0:
            go_home(particles[i], process.motion)
            patience = rng.standard_exponential()
        for j in range(i if process.cooperative else 0):
            squared = squared_distance(particles[i], particles[j], dim)
            patience -= pair_rate * step * kernel_at(kernel, squared)
            if patience < 0:
                reset_pair(particles[i], particles[j], process.rule, dim, rng)
                patience = rng.standard_exponential()
