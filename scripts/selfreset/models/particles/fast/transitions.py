"""Exact moves, worked out for many particles at once in loops that vectorise.

How a particle moves in its idle time does not depend on where it is. Along each axis,

    position ← kept·position + carried·velocity + kick
    velocity ← remembered·velocity + another kick

where only coloured noise has a velocity. This module finds those factors and kicks for the
partners of a block's proposals. The motions derive the formulas, and have their own code for them.
"""

import math

import numpy as np

from selfreset.models.particles.motions.compiled import Motion
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.lanes import Record
from selfreset.runtime.random.polynomials import circle, exp, expm1

_SLOWEST_RATE = 1e-200  # anything slower acts as 0, and its inverse might overflow

# Each motion has two functions. The first works from ``block.idle``, for the proposals from
# ``start`` to ``stop``. The second returns one partner's coordinate after its idle time.


@addressed
def free(block: Record, motion: Motion, start: np.uint64, stop: np.uint64) -> None:
    for axis in range(motion.dim):
        drift = 0.0 if axis else motion.drift
        _kick(block, axis, block.idle, 2.0, block.idle, drift, start, stop)


@inlined
def moved_freely(
    particles: np.ndarray, row: np.uint64, axis: int, dim: int, block: Record, partner: int, k: int
) -> float:
    return particles.flat[row + np.uint64(axis)] + block.kick[axis, partner, k]


@addressed
def geometric(block: Record, motion: Motion, start: np.uint64, stop: np.uint64) -> None:
    """Here a "kick" is the factor by which the position is multiplied."""
    scale = motion.numbers[0] ** 2
    for axis in range(motion.dim):
        _kick(block, axis, block.idle, scale, block.idle, -motion.trap - scale / 2, start, stop)
        for partner in range(2):
            kicks = block.kick[axis, partner]
            for k in range(start, stop):
                kicks[k] = exp(kicks[k])


@inlined
def moved_by_a_factor(
    particles: np.ndarray, row: np.uint64, axis: int, dim: int, block: Record, partner: int, k: int
) -> float:
    return particles.flat[row + np.uint64(axis)] * block.kick[axis, partner, k]


@addressed
def trapped(block: Record, motion: Motion, start: np.uint64, stop: np.uint64) -> None:
    for partner in range(2):
        _trapped(block, partner, motion.trap, start, stop)
    for axis in range(motion.dim):
        drift = 0.0 if axis else motion.drift
        _kick(block, axis, block.variance, 1.0, block.drift_time, drift, start, stop)


@inlined
def moved_in_a_trap(
    particles: np.ndarray, row: np.uint64, axis: int, dim: int, block: Record, partner: int, k: int
) -> float:
    x = particles.flat[row + np.uint64(axis)]
    return multiply_add(block.kept[partner, k], x, block.kick[axis, partner, k])


@addressed
def coloured(block: Record, motion: Motion, start: np.uint64, stop: np.uint64) -> None:
    for partner in range(2):
        _coloured(block, partner, motion.trap, 1 / motion.numbers[0], start, stop)
    for column in range(2 * motion.dim):
        variance = block.variance if column < motion.dim else block.velocity_variance
        drift = 0.0 if column else motion.drift
        _kick(block, column, variance, 1.0, block.drift_time, drift, start, stop)


@inlined
def moved_with_a_velocity(
    particles: np.ndarray, row: np.uint64, axis: int, dim: int, block: Record, partner: int, k: int
) -> float:
    """It also updates the velocity."""
    numbers, column = particles.flat, np.uint64(dim + axis)
    velocity, push = numbers[row + column], block.kick[column, partner, k]
    numbers[row + column] = multiply_add(block.remembered[partner, k], velocity, push)
    kick = multiply_add(block.coupling[partner, k], push, block.kick[axis, partner, k])
    kick = multiply_add(block.carried[partner, k], velocity, kick)
    return multiply_add(block.kept[partner, k], numbers[row + np.uint64(axis)], kick)


@inlined
def _kick(
    block: Record,
    column: int,
    variance: np.ndarray,
    scale: float,
    drift_time: np.ndarray,
    drift: float,
    start: np.uint64,
    stop: np.uint64,
) -> None:
    """Normal numbers of variance ``scale·variance``. One root serves it and Box–Muller's radius."""
    radii, turns, kicks = block.half_squared_radius[column], block.turn[column], block.kick[column]
    for k in range(start, stop):
        squared, (cosine, sine) = 2 * scale * radii[k], circle(turns[k])
        one = multiply_add(math.sqrt(squared * variance[0, k]), cosine, drift * drift_time[0, k])
        other = multiply_add(math.sqrt(squared * variance[1, k]), sine, drift * drift_time[1, k])
        kicks[0, k], kicks[1, k] = one, other


@inlined
def _faded_time(rate: float, time: float) -> float:
    """∫ exp(−rate·s) ds from 0 to ``time``."""
    rate = max(rate, _SLOWEST_RATE)
    return expm1(-rate * time) * (-1 / rate)


@inlined
def _trapped(block: Record, partner: int, trap: float, start: np.uint64, stop: np.uint64) -> None:
    for k in range(start, stop):
        faded = _faded_time(trap, block.idle[partner, k])
        kept = multiply_add(-trap, faded, 1.0)
        block.kept[partner, k], block.drift_time[partner, k] = kept, faded
        block.variance[partner, k] = multiply_add(faded, kept, faded)


@inlined
def _coloured(
    block: Record, partner: int, trap: float, gamma: float, start: np.uint64, stop: np.uint64
) -> None:
    """The position's noise is ``coupling`` times the velocity's kick, plus a kick of its own."""
    slow, fast, both = min(trap, gamma), max(trap, gamma), trap + gamma
    idles, faded_traps = block.idle[partner], block.drift_time[partner]
    faded_gammas, faded_gaps = block.remembered[partner], block.carried[partner]  # for now
    for k in range(start, stop):
        faded_traps[k] = idles[k]
        faded_gammas[k] = faded_gaps[k] = _faded_time(gamma, idles[k])
    if trap:
        for k in range(start, stop):
            faded_traps[k] = _faded_time(trap, idles[k])
            faded_gaps[k] = _faded_time(fast - slow, idles[k])

    curvature = (7 * both**2 / 12 - trap * gamma / 3) / 5
    for k in range(start, stop):
        idle, faded_trap, faded_gamma = idles[k], faded_traps[k], faded_gammas[k]
        kept, remembered = 1 - trap * faded_trap, 1 - gamma * faded_gamma
        faded_slow = faded_trap if trap < gamma else faded_gamma
        kept_slow = 1 - slow * faded_slow
        g = kept_slow * faded_gaps[k]
        g_slow = (faded_slow * (1 + kept_slow) / 2 - g * kept_slow) * (1 / both)
        series = idle * idle * idle * (1 / 3 - idle * (both / 4 - curvature * idle))
        g_squared = series if both * idle < 1e-3 else (g_slow - g * g / 2) * (1 / fast)

        velocity_variance = gamma**2 * faded_gamma * (1 + remembered)
        covariance = gamma**2 * (g * g + 2 * trap * g_squared)
        coupling = covariance / velocity_variance if velocity_variance > 0 else 0.0
        own = 2 * gamma**2 * g_squared - coupling * covariance
        block.kept[partner, k], block.carried[partner, k] = kept, g
        block.remembered[partner, k], block.coupling[partner, k] = remembered, coupling
        block.variance[partner, k] = own if own > 0 else 0.0
        block.velocity_variance[partner, k] = velocity_variance
