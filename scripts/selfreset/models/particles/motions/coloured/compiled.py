"""The exact transition: position and velocity are jointly Gaussian, given their old values."""

import math

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import (
    Leg,
    Motion,
    axes,
    faded_time,
)
from selfreset.models.particles.randomness import normal
from selfreset.runtime.jit import addressed
from selfreset.runtime.random.lanes import Record


@addressed
def begin(motion: Motion, row: np.ndarray, diffusion: float, block: Record) -> None:
    """Velocities start stationary."""
    for axis in range(axes(motion.dim)):
        row[motion.dim + axis] = math.sqrt(diffusion / motion.numbers[0]) * normal(block)


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    """A unit of velocity displaces the particle by g(t) = (e^(−kt) − e^(−γt))/(γ − k), γ = 1/τ.

    The covariances are 2γ² times the integrals of g², g·e^(−γt) and e^(−2γt). They are written
    so that neither k = 0, k = γ nor a short time divides by zero or cancels.
    """
    trap, gamma = motion.trap, 1 / motion.numbers[0]
    slow, fast, both = min(trap, gamma), max(trap, gamma), trap + gamma
    faded_trap, faded_gamma = faded_time(trap, span), faded_time(gamma, span)
    kept, remembered = 1 - trap * faded_trap, 1 - gamma * faded_gamma
    faded_slow, kept_slow = (faded_trap, kept) if trap < gamma else (faded_gamma, remembered)
    g = kept_slow * (faded_time(fast - slow, span) if slow > 0 else faded_gamma)
    if both * span < 1e-3:
        curvature = (7 * both**2 / 12 - trap * gamma / 3) / 5
        g_squared = span**3 * (1 / 3 - both * span / 4 + curvature * span**2)
    else:
        g_slow = (faded_slow * (1 + kept_slow) / 2 - g * kept_slow) / both
        g_squared = (g_slow - g * g / 2) / fast

    kick = gamma * math.sqrt(faded_gamma * (1 + remembered))
    shared = gamma**2 * (g * g + 2 * trap * g_squared) / kick if kick > 0 else 0.0
    own, scale = math.sqrt(max(0.0, 2 * gamma**2 * g_squared - shared**2)), math.sqrt(diffusion)
    for axis in range(axes(motion.dim)):
        column, common = motion.dim + axis, scale * normal(block)
        noise = shared * common + own * scale * normal(block)
        row[axis] = kept * row[axis] + g * row[column] + noise
        row[column] = remembered * row[column] + kick * common
    row[0] += motion.drift * faded_trap
    return span, 0.0
