"""One run at a time. A tumble has no memory, so a run may be cut anywhere."""

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import Leg, Motion, axes, carry, draw_heading
from selfreset.models.particles.randomness import exponential
from selfreset.runtime.jit import addressed
from selfreset.runtime.random.lanes import Record


@addressed
def begin(motion: Motion, row: np.ndarray, diffusion: float, block: Record) -> None:
    draw_heading(row, motion.dim, motion.numbers[0], block)


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    speed, tumble_rate = motion.numbers[0], motion.numbers[1]
    patience = exponential(block)
    tumbles = patience < tumble_rate * span
    run = patience / tumble_rate if tumbles else span
    way = carry(motion, row, run, diffusion, block)
    for axis in range(axes(motion.dim)):
        row[axis] += way * row[motion.dim + axis]
    if tumbles:
        draw_heading(row, motion.dim, speed, block)
    return run, diffusion
