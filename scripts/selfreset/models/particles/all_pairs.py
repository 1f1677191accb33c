"""The paper's method: Euler steps in time, with the rates of all pairs computed at every step.

It shares neither the exact transitions nor the proposals of the other loops, and so checks both.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import squared_distance
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.force.compiled import forces_along
from selfreset.models.particles.parts.kernel.compiled import kernel_at
from selfreset.models.particles.parts.rule.compiled import apply_rule
from selfreset.models.particles.process import Burst, Process, photograph
from selfreset.runtime.jit import inner, lean
from selfreset.runtime.random.lanes import Record


class Equations(NamedTuple):
    """dχ = (pull + velocity) dt + (white + volatility·χ) dW, and the rates of resetting."""

    white: float
    volatility: float
    forgetting: float  # 1/τ of the velocity; 0 if there is none
    pair_rate: float  # ϱ/N
    return_rate: float
    origin: float


def equations_of(given: ParticleParameters) -> Equations:
    return Equations(
        white=math.sqrt(2) if given.law.name == "brownian" else 0.0,
        volatility=given.volatility or 0.0,
        forgetting=1 / given.correlation_time if given.correlation_time else 0.0,
        pair_rate=given.rho / given.n if given.scheme == "cooperative" else 0.0,
        return_rate=given.return_rate,
        origin=given.law.origin,
    )


@lean
def advance(
    burst: Burst, laws: Equations, process: Process, room: np.ndarray, block: Record, rng: Generator
) -> None:
    for replica in range(len(burst.ensembles)):
        particles = burst.ensembles[replica]
        for span in range(len(burst.spans)):
            steps = math.ceil(burst.spans[span] / process.step)
            for _ in range(steps):
                _diffuse(particles, burst.spans[span] / steps, laws, process, rng)
                _reset(particles, burst.spans[span] / steps, laws, process, room, block, rng)
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span], 0.0)


@inner
def _diffuse(
    particles: np.ndarray, step: float, laws: Equations, process: Process, rng: Generator
) -> None:
    motion = process.motion
    for i in range(len(particles)):
        for axis in range(motion.dim):
            position, wiener = particles[i, axis], math.sqrt(step) * rng.standard_normal()
            pull = (motion.drift if axis == 0 else 0.0) - motion.trap * position
            if process.force.step:
                pull += forces_along(process.force, position, step)[0]
            if laws.forgetting:
                velocity = particles[i, motion.dim + axis]
                change = laws.forgetting * (math.sqrt(2) * wiener - velocity * step)
                particles[i, motion.dim + axis] += change
                pull += velocity
            particles[i, axis] += pull * step + (laws.white + laws.volatility * position) * wiener


@inner
def _reset(
    particles: np.ndarray,
    step: float,
    laws: Equations,
    process: Process,
    room: np.ndarray,
    block: Record,
    rng: Generator,
) -> None:
    """Fire each pair, or particle, with probability 1 − exp(−rate·step).

    Spending one exponential draw across the rates does so without a random number for each.
    """
    dim, patience = process.motion.dim, rng.standard_exponential()
    for i in range(len(particles)):
        patience -= laws.return_rate * step
        if patience < 0:
            for axis in range(dim):
                particles[i, axis] = laws.origin
            patience = rng.standard_exponential()
        for j in range(i if laws.pair_rate else 0):
            squared = squared_distance(particles[i], particles[j], dim)
            patience -= laws.pair_rate * step * kernel_at(process.kernel, squared)
            if patience < 0:
                for axis in range(dim):
                    room[0, 0, axis], room[0, 1, axis] = particles[i, axis], particles[j, axis]
                apply_rule(process.rule.address, process.rule, room, block)
                for axis in range(dim):
                    particles[i, axis], particles[j, axis] = room[0, 0, axis], room[0, 1, axis]
                patience = rng.standard_exponential()
