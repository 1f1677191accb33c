"""Clocks. Each is known by the time of its next tick, counted from the start of the run."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.jit import inlined, lean

EXPONENTIAL, PERIODIC, GAMMA, PARETO = range(4)
_LAWS = {"exponential": EXPONENTIAL, "periodic": PERIODIC, "gamma": GAMMA, "pareto": PARETO}
_ROUNDING = 1e-11  # relative; a range of times is rounded to 12 digits


class Clocks(NamedTuple):
    number: int = 0  # in an ensemble: 1 if it is shared, N, or 0 for independent Poisson processes
    law: int = EXPONENTIAL
    mean_wait: float = math.inf
    shape: float = 0.0


def clocks_of(parameters: ResettingParameters, kernel_at_zero: float) -> Clocks:
    if not parameters.has_clocks:
        return Clocks()
    rate = parameters.rho * (kernel_at_zero if parameters.scheme == "cooperative" else 0.5)
    return Clocks(
        number=1 if parameters.has_shared_clock else parameters.n,
        law=_LAWS[parameters.waiting],
        mean_wait=1 / rate if rate else math.inf,
        shape=parameters.waiting_shape or 0.0,
    )


@inlined
def comes_before(tick: float, time: float) -> bool:
    """What happens at the moment of a tick, to within rounding, happens before it."""
    return tick < time * (1 - _ROUNDING)


@inlined
def tick_after(tick: float, clocks: Clocks, rng: Generator) -> float:
    mean, shape = clocks.mean_wait, clocks.shape
    if clocks.law == PERIODIC:  # adding up periods would add up their rounding errors
        return (np.rint(tick / mean) + 1) * mean
    if clocks.law == GAMMA:
        return tick + mean * (rng.standard_gamma(shape) / shape)
    if clocks.law == PARETO:
        return tick + mean * (1 - 1 / shape) * math.exp(rng.standard_exponential() / shape)
    return tick + mean * rng.standard_exponential()


@lean
def start_clocks(ticks: np.ndarray, time: float, clocks: Clocks, rng: Generator) -> None:
    """Draw the first ticks from ``time`` on. Periodic clocks keep to the beat that began at 0."""
    if clocks.law == PERIODIC and time / clocks.mean_wait > 0:
        time = (np.ceil(time * (1 - _ROUNDING) / clocks.mean_wait) - 1) * clocks.mean_wait
    for index in range(len(ticks)):
        ticks[index] = tick_after(time, clocks, rng) if clocks.mean_wait < np.inf else np.inf
