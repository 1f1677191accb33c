"""The exact transition. A flight is a Brownian step over a random, one-sided stable time."""

import math

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import (
    LEAP,
    Leg,
    Motion,
    axes,
    carry,
    faded_time,
)
from selfreset.models.particles.randomness import exponential, normal, uniform
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.random.lanes import Record


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    index = motion.numbers[0]
    carry(motion, row, span, diffusion, block)
    time = faded_time(index * motion.trap, span) ** (2 / index)
    spread = math.sqrt(2 * time * (_one_sided(index / 2, block) if index < 2 else 1.0))
    for axis in range(axes(motion.dim)):
        row[axis] += spread * normal(block)
    return span, LEAP


@inlined
def _one_sided(index: float, block: Record) -> float:
    """A number A with E exp(−sA) = exp(−s^index), by Kanter's formula."""
    angle = math.pi * uniform(block)
    rest = math.sin((1 - index) * angle) / (exponential(block) * math.sin(angle))
    return math.sin(index * angle) / math.sin(angle) * rest ** (1 / index - 1)
