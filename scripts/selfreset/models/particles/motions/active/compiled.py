"""One step: half the way with the old heading, a random turn, and half with the new one."""

import math

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import (
    Leg,
    Motion,
    axes,
    carry,
    draw_heading,
)
from selfreset.models.particles.randomness import normal
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.random.lanes import Record


@addressed
def begin(motion: Motion, row: np.ndarray, diffusion: float, block: Record) -> None:
    draw_heading(row, motion.dim, motion.numbers[0], block)


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    dim, speed, spread = motion.dim, motion.numbers[0], math.sqrt(2 * motion.numbers[1] * span)
    half_way = carry(motion, row, span, diffusion, block) / 2
    for axis in range(axes(dim)):
        row[axis] += half_way * row[dim + axis]
    if dim == 2:
        angle = spread * normal(block)
        cosine, sine = math.cos(angle), math.sin(angle)
        row[2], row[3] = cosine * row[2] - sine * row[3], sine * row[2] + cosine * row[3]
    elif speed and spread:
        _turn_on_a_sphere(row, speed, spread, block)
    for axis in range(axes(dim)):
        row[axis] += half_way * row[dim + axis]
    return span, diffusion


@inlined
def _turn_on_a_sphere(row: np.ndarray, speed: float, spread: float, block: Record) -> None:
    """Along a great circle, by a normal vector that is perpendicular to the velocity."""
    x, y, z = normal(block), normal(block), normal(block)
    along = (x * row[3] + y * row[4] + z * row[5]) / speed**2
    x, y, z = x - along * row[3], y - along * row[4], z - along * row[5]
    length = math.sqrt(x * x + y * y + z * z)
    cosine, sine = math.cos(spread * length), math.sin(spread * length) * speed / length
    row[3], row[4], row[5] = (
        cosine * row[3] + sine * x,
        cosine * row[4] + sine * y,
        cosine * row[5] + sine * z,
    )
