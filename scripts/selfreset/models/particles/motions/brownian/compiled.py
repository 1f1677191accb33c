"""The exact transition, over any span."""

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import Leg, Motion, carry
from selfreset.runtime.jit import addressed
from selfreset.runtime.random.lanes import Record


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    carry(motion, row, span, diffusion, block)
    return span, diffusion
