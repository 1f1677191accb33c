"""Averages over the ticks of a clock whose waits are independent. Times are in δ₀²/D.

Between ticks some expected values y change linearly, to ``flow(age) @ y``, and a tick takes them
to ``tick @ y``. Splitting each history at its ticks then gives a linear equation for y(t).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import irfft, next_fast_len, rfft
from scipy.interpolate import CubicSpline
from scipy.special import exprel, gammaincc

from selfreset.theory.particles import Floats
from selfreset.theory.refinement import COARSENESS, Estimate, extrapolated

Flow = Callable[[Floats], Floats]  # from ages to matrices, by (age, row, column)

_STEPS = 2000, 16_000  # the least and the most on one grid
_STEPS_PER_WAIT = 100
_SPAN = 8  # the ratio of the latest time to the earliest that one grid serves
_DAMPING = 1e-10  # of what the Fourier transform wraps round


class Wait(NamedTuple):
    """The time between two ticks. ``shape`` is that of a gamma law, or Pareto's index."""

    kind: str
    mean: float
    shape: float = 1.0

    @property
    def shortest(self) -> float:
        return self.mean * {"periodic": 1, "pareto": 1 - 1 / self.shape}.get(self.kind, 0)

    def survival(self, time: ArrayLike) -> Floats:
        """The probability that a wait outlasts ``time``."""
        elapsed = np.asarray(time, dtype=float)
        if self.kind == "periodic":
            return (elapsed < self.mean).astype(float)
        if self.kind == "pareto":
            return (self.shortest / np.maximum(elapsed, self.shortest)) ** self.shape
        return gammaincc(self.shape, self.shape * elapsed / self.mean)

    def capped_mean(self, time: Floats) -> Floats:
        """E[min(τ, time)], for a gamma or Pareto law."""
        if self.kind == "pareto":
            later = np.log(np.maximum(time / self.shortest, 1))
            beyond = self.shortest * later * exprel((1 - self.shape) * later)
            return np.minimum(time, self.shortest) + beyond
        longer = gammaincc(self.shape + 1, self.shape * time / self.mean)
        return self.mean * (1 - longer) + time * self.survival(time)


def ticks_before(time: ArrayLike, period: float) -> Floats:
    """A tick at this very time, to within rounding, has not yet happened.

    >>> ticks_before([0, 0.25, 0.1 * 3], period=0.1).tolist()
    [0.0, 2.0, 2.0]
    """
    return np.maximum(np.ceil(np.asarray(time) / period * (1 - 1e-12)) - 1, 0)


def averaged(times: ArrayLike, wait: Wait, flow: Flow, tick: Floats, start: Floats) -> Estimate:
    """y by (time, part). Its error is 0 for a periodic clock, and else that of a grid in time.

    >>> def ageing(age):
    ...     return np.eye(2) + age[:, None, None] * np.eye(2, k=1)
    >>> wait = Wait("gamma", mean=1, shape=2)
    >>> age = averaged([30], wait, ageing, tick=np.diag([0, 1]), start=np.array([0, 1])).value
    >>> round(float(age[0, 0]), 4)  # E[τ²]/2E[τ], the mean time since the last tick
    0.75
    """
    times = np.asarray(times, dtype=float)
    value, error = (np.tile(each * start.astype(float), (times.size, 1)) for each in (1, 0))
    if wait.kind == "periodic":
        ticks = ticks_before(times, wait.mean)
        period = tick @ flow(np.array([wait.mean]))[0]
        after = np.array([np.linalg.matrix_power(period, int(count)) @ start for count in ticks])
        return Estimate((flow(times - ticks * wait.mean) @ after[..., None])[..., 0], error)
    left = times > 0
    while left.any():
        end = times[left].max()
        band = left & (times > end / _SPAN)
        step = end / np.clip(_STEPS_PER_WAIT * end / wait.mean, *_STEPS)
        solved = (_on_a_grid(times[band], wait, flow, tick, start, h * step) for h in COARSENESS)
        value[band], error[band] = extrapolated(*solved)
        left &= ~band
    return Estimate(value, error)


def _on_a_grid(
    times: Floats, wait: Wait, flow: Flow, tick: Floats, start: Floats, step: float
) -> Floats:
    """Each wait is rounded at random to a whole number of steps, so that it keeps its mean.

    The ticks then obey a convolution, which a Fourier transform solves. Halfway between two
    steps, no tick is in doubt.
    """
    ages: Floats = step * np.arange(int(times.max() / step) + 4, dtype=float)
    outlasting = np.diff(wait.capped_mean(ages)) / step
    ages, chances = ages[:-1], -np.diff(outlasting, prepend=1)
    size = next_fast_len(3 * ages.size, real=True)
    damping = (_DAMPING ** (np.arange(ages.size) / size))[:, None, None]

    cycle = rfft(tick @ flow(ages) * chances[:, None, None] * damping, size, axis=0)
    rest = flow(ages + step / 2) * outlasting[:, None, None]
    ticked = np.linalg.solve(np.eye(start.size) - cycle, start[None, :, None])
    course = irfft(rfft(rest * damping, size, axis=0) @ ticked, size, axis=0)[: ages.size] / damping
    return np.asarray(CubicSpline(ages + step / 2, course[..., 0])(times))
