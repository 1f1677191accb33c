"""Follows the mean field for far longer than particles can be run, to t = 10¹⁵ and beyond.

A step multiplies the time by up to √2, so the cost grows only with ln t. A general solver
stalls near t = 10¹⁰, where rounding in the fast core exceeds its tolerance. Here the conservation
of mass replaces one equation, which removes the mode that rounding feeds.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from selfreset.errors import InputError
from selfreset.theory.half_line import HalfLine
from selfreset.theory.mean_field import spreading_grid
from selfreset.theory.particles import Floats

LONGEST = 1e18  # the grid then has about 250 nodes
_FIRST_TIME = 2.0**-8
_RATIO = 2**0.5
_TOLERANCE = 1e-3  # on Newton's last change of the variance; the error left is about its square
_MOST_ITERATIONS = 6
_MOST_GROWTH = 1.8  # of the variance in one step; a vapour's t^(3/2) gives 1.7
_MOST_STEPS = 600
_LEAST_MASS = -1e-5  # the equation also has solutions with a negative core


@dataclass(frozen=True)
class History:
    """The variance of the mean field in δ₀², at about geometrically spaced times in δ₀²/D."""

    times: Floats
    variances: Floats

    def variance(self, time: ArrayLike) -> Floats:
        """Interpolated as a power of time."""
        when = np.log(np.maximum(time, self.times[0]))
        return np.exp(np.interp(when, np.log(self.times), np.log(self.variances)))

    def exponent(self, end: float) -> float:
        """γ in s² ∝ t^γ, from a quarter of the time ``end`` to all of it."""
        early, late = self.variance([end / 4, end])
        return float(np.log(late / early) / np.log(4))

    def order_parameter(self, end: float) -> float:
        """(ds²/dt)/2, from half of the time ``end`` to all of it."""
        early, late = self.variance([end / 2, end])
        return float((late - early) / end)


@cache
def follow(rho: float, alpha: float, end: float, step: float = 0.1) -> History:
    """The variance from a start at 0 until ``end``, by backward differences of second order.

    >>> round(follow(rho=0, alpha=1, end=1e12).exponent(1e12), 3)
    1.0
    """
    if not 0 < end <= LONGEST:
        raise InputError(f"end: must be above 0 and at most {LONGEST:g}")
    line = HalfLine(spreading_grid(rho, step, end), rho, alpha)
    squares = line.nodes**2
    before = masses = np.eye(line.nodes.size)[0]
    times, variances = [0.0], [0.0]
    last = np.inf  # with no earlier step, the first is one of backward Euler
    span = min(_FIRST_TIME, end / 16)
    for _ in range(_MOST_STEPS):
        span = min(span, end - times[-1])
        growth = span / last
        known = masses + growth**2 / (1 + 2 * growth) * (masses - before)
        after = _implicit_step(line, known, span * (1 + growth) / (1 + 2 * growth), guess=masses)
        if after is None or (variances[-1] and after @ squares > _MOST_GROWTH * variances[-1]):
            span /= 2  # a core that is used up collapses suddenly
            continue
        before, masses, last = masses, after, span
        times.append(times[-1] + span)
        variances.append(float(masses @ squares))
        if times[-1] >= end:
            return History(np.array(times[1:]), np.array(variances[1:]))
        span = min(2 * span, (_RATIO - 1) * times[-1])
    raise InputError("the mean field changes too fast to follow at these parameters")


def _implicit_step(line: HalfLine, known: Floats, span: float, guess: Floats) -> Floats | None:
    """Solve masses = known + span·change(masses), by Newton's method; None if that fails."""
    masses, squares = guess, line.nodes**2
    scale = 1 + squares  # far nodes change slowly, and would otherwise be lost in pivoting
    for _ in range(_MOST_ITERATIONS):
        matrix = (np.eye(masses.size) / span - line.jacobian(masses)) * scale[:, None]
        excess = (line.change(masses) - (masses - known) / span) * scale
        matrix[0], excess[0] = 1, 1 - masses.sum()
        correction = np.linalg.solve(matrix / scale, excess) / scale
        masses = masses + correction
        if np.abs(correction) @ squares < _TOLERANCE * (masses @ squares):
            return masses if masses.min() > _LEAST_MASS else None
    return None
