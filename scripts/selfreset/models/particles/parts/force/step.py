"""Guesses the time step of a force, from its slope at probes wherever the particles can get.

A force of slope −k, beside resets that relax the variance at the rate a, biases the variance by
at most k(k + a)h²/6 in steps of h. Resets to the origin at the rate r add (rh)²/12.
`check.py` checks the guess when a run starts.
"""

import math
from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

from selfreset.errors import InputError

_LONGEST, _SHORTEST = 0.05, 1e-12
_RATE_TIMES_STEP = 0.1  # a bias of 0.17 %
HIGHEST_CLIMB = 20.0  # in units of the diffusion constant; one particle in 10⁹ gets so far uphill
_LEAST_WEIGHT = 0.15  # keeps a step stable even there, which a steep wall would not otherwise be
FARTHEST = 1e6
RUNAWAY = 2.0  # how far a force that drives particles away ever faster is followed


class Landscape(NamedTuple):
    """All that decides the step."""

    force: tuple[float, ...] | Callable[[float], float]
    drift: float
    trap: float
    starts: tuple[float, ...]
    duration: float
    diffusion: float
    relaxation: float  # a
    homing: float  # r

    def total_force(self, x: float) -> float:
        if callable(self.force):
            return float(self.force(x)) + self.drift - self.trap * x
        polynomial = reduce(lambda value, term: value * x + term, reversed(self.force))
        return polynomial + self.drift - self.trap * x


def default_step(landscape: Landscape) -> float:
    """Slopes are taken over the distance diffused in a step, which makes a jump's finite too."""
    step = _LONGEST
    while step > _SHORTEST:
        slopes = (
            slope
            for start in landscape.starts
            for direction in (-1, 1)
            for slope in _slopes(landscape, start, direction, math.sqrt(step))
        )
        steepest = max(slopes, default=0.0)
        rate = math.hypot(math.sqrt(steepest * (steepest + landscape.relaxation)), landscape.homing)
        if rate * step <= 1.01 * _RATE_TIMES_STEP:
            return float(f"{step:.3g}")
        # A coarse look at a steep wall overstates its slope, so the step shrinks gradually.
        step = max(_RATE_TIMES_STEP / rate, step / 4)
    raise InputError("force: is too steep for a default step; smooth it, or give a time_step")


def _slopes(landscape: Landscape, start: float, direction: int, width: float) -> Iterator[float]:
    """|F′| on the way out from ``start``, weighted by the root of the climb's Boltzmann factor."""
    here = direction * _force_at_start(landscape.total_force, start)
    diffusive_speed = 8 * math.sqrt(landscape.diffusion / (landscape.duration or 1))
    distance = climb = time = runaway = 0.0
    while climb < HIGHEST_CLIMB and time <= landscape.duration and distance < FARTHEST:
        stride = max(width, distance / 500)
        distance += stride
        try:
            there = direction * landscape.total_force(start + direction * distance)
        except Exception:
            return  # the end of its domain; if particles do get there, the engine says so
        if not math.isfinite(there):
            return
        outward = (here + there) / 2
        runaway = runaway + stride if there > here > 0 else 0.0
        if runaway <= RUNAWAY:
            yield abs(there - here) / stride * max(math.exp(-climb / 2), _LEAST_WEIGHT)
        climb = max(0.0, climb - outward * stride / landscape.diffusion)
        time += stride / (max(outward, 0.0) + diffusive_speed)
        here = there


def _force_at_start(force: Callable[[float], float], start: float) -> float:
    try:
        value = force(start)
    except Exception as error:
        problem = " ".join(f"{type(error).__name__}: {error}".split())
        raise InputError(f"force: fails at χ = {start:.3g} with {problem}") from error
    if not math.isfinite(value):
        raise InputError(f"force: must be finite where particles start, but F({start:g}) = {value}")
    return value
