"""The exact transition, which multiplies the position by a lognormal number."""

import math

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import (
    Leg,
    Motion,
    axes,
)
from selfreset.models.particles.randomness import normal
from selfreset.runtime.jit import addressed
from selfreset.runtime.random.lanes import Record


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    variance, product = motion.numbers[0] ** 2, 0.0
    spread, decay = math.sqrt(variance * span), (motion.trap + variance / 2) * span
    for axis in range(axes(motion.dim)):
        before = row[axis]
        row[axis] *= math.exp(spread * normal(block) - decay)
        product += before * row[axis]
    return span, variance * product / (2 * motion.dim)
