"""Clocks. Each is known by the time of its next tick, counted from the start of the run."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.randomness import BLOCK, RNG, exponential, signature
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.lanes import Record

_ROUNDING = 1e-11  # relative; a range of times is rounded to 12 digits


class Clock(NamedTuple):
    address: int = 0  # of its law of waiting; 0 if it never ticks
    mean_wait: float = math.inf
    shape: float = 0.0
    keeps_a_beat: bool = False


_LAW = signature(0.0, Clock(), 0.0, BLOCK, RNG)
_call_law = call_by_address(_LAW)


def clock_of(waiting: str, rate: float, shape: float | None = None) -> Clock:
    if not rate:
        return Clock()
    laws = {"exponential": _exponential, "periodic": _periodic, "gamma": _gamma, "pareto": _pareto}
    return Clock(address_of(laws[waiting], _LAW), 1 / rate, shape or 0.0, waiting == "periodic")


@inlined
def comes_before(tick: float, time: float) -> bool:
    """What happens at the moment of a tick, to within rounding, happens before it."""
    return tick < time * (1 - _ROUNDING)


@inlined
def tick_after(tick: float, clock: Clock, block: Record, rng: Generator) -> float:
    return _call_law(clock.address, clock, tick, block, rng) if clock.address else math.inf


@inlined
def first_tick(time: float, clock: Clock, block: Record, rng: Generator) -> float:
    """From ``time`` on. A periodic clock keeps to the beat that began at 0."""
    if clock.keeps_a_beat and time > 0:
        time = (np.ceil(time * (1 - _ROUNDING) / clock.mean_wait) - 1) * clock.mean_wait
    return tick_after(time, clock, block, rng)


@addressed
def _exponential(clock: Clock, tick: float, block: Record, rng: Generator) -> float:
    return tick + clock.mean_wait * exponential(block)


@addressed
def _periodic(clock: Clock, tick: float, block: Record, rng: Generator) -> float:
    """Adding up periods would add up their rounding errors, so a tick on the beat stays on it."""
    tick += clock.mean_wait
    on_the_beat = np.rint(tick / clock.mean_wait) * clock.mean_wait
    return on_the_beat if abs(tick - on_the_beat) < _ROUNDING * tick else tick


@addressed
def _gamma(clock: Clock, tick: float, block: Record, rng: Generator) -> float:
    return tick + clock.mean_wait * (rng.standard_gamma(clock.shape) / clock.shape)


@addressed
def _pareto(clock: Clock, tick: float, block: Record, rng: Generator) -> float:
    shortest = clock.mean_wait * (1 - 1 / clock.shape)
    return tick + shortest * math.exp(exponential(block) / clock.shape)
