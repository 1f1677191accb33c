"""The exact moves of `motion`, worked out for many particles at once in loops that vectorise.

How a particle moves in its idle time does not depend on where it is. Along each axis,

    position ← kept·position + carried·velocity + kick
    velocity ← remembered·velocity + another kick

where only coloured noise has a velocity. This module finds those factors and kicks for the
partners of a block's proposals. `motion` derives the formulas, and the plain engine uses its own.
"""

import math

import numpy as np

from selfreset.models.particles.sampling.motion import (
    BROWNIAN,
    COLOURED,
    GEOMETRIC,
    TRAPPED,
    Motion,
)
from selfreset.runtime.jit import inlined, inner
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.lanes import Record
from selfreset.runtime.random.polynomials import circle, exp, expm1

_SLOWEST_RATE = 1e-200  # anything slower acts as 0, and its inverse might overflow


@inner
def find_transitions(block: Record, motion: Motion, start: np.uint64, stop: np.uint64) -> None:
    """From ``block.idle``, for the proposals from ``start`` to ``stop``.

    For geometric noise a "kick" is the factor by which the position is multiplied.
    """
    # Whole vectors are faster than a remainder. What they compute beyond the ends is not used.
    start, stop = start & ~np.uint64(7), (stop + np.uint64(7)) & ~np.uint64(7)
    scale, drift = 2.0, motion.drift
    variance = drift_time = block.idle
    if motion.law == GEOMETRIC:
        scale, drift = motion.volatility**2, -motion.trap - motion.volatility**2 / 2
    elif motion.law != BROWNIAN:
        scale, variance, drift_time = 1.0, block.variance, block.drift_time
        for partner in range(2):
            if motion.law == TRAPPED:
                _trapped(block, partner, motion.trap, start, stop)
            else:
                _coloured(block, partner, motion.trap, motion.forgetting, start, stop)

    for column in range(motion.dim * (2 if motion.law == COLOURED else 1)):
        if column == motion.dim:
            variance = block.velocity_variance
        _kick(block, column, variance, scale, drift_time, drift, start, stop)
        if motion.law != GEOMETRIC:
            drift = 0.0  # it acts along the first axis only

    if motion.law == GEOMETRIC:
        for axis in range(motion.dim):
            for partner in range(2):
                kicks = block.kick[axis, partner]
                for k in range(start, stop):
                    kicks[k] = exp(kicks[k])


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
