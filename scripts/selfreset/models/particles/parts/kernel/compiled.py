"""The kernel K(δ), which scales a pair's resetting rate with its distance."""

import math
from typing import Any, NamedTuple

import numpy as np

from selfreset.models.particles.parts.kernel.tabulation import tabulate
from selfreset.models.particles.randomness import ROW, TABLE, signature, uniform
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined, lean
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.instructions import rarely
from selfreset.runtime.random.lanes import Record

LEVELS = 1024  # equal parts into which (0, 1) is cut for the test u < K(δ), counted down from 1
_VALUE = signature(0.0, 0.0, 0.0, TABLE)
_call_value = call_by_address(_VALUE)


class Kernel(NamedTuple):
    address: int = 0  # of one of the functions below, which take δ²
    alpha: float = 0.0
    table: np.ndarray = TABLE  # of a user's function: rows δ and −K, both ascending
    bound: float = 1.0  # K never exceeds it
    squared_reach: np.ndarray = ROW  # the δ² at which K falls to each level


def kernel_of(parameters: ResettingParameters) -> Kernel:
    if parameters.scheme != "cooperative":
        return Kernel()
    chosen, alpha, bound = parameters.kernel, parameters.alpha, parameters.kernel_bound
    levels, table = np.linspace(1, 0, LEVELS + 1), TABLE
    if isinstance(chosen, str):
        value, inverse = _NAMED[chosen]
        with np.errstate(divide="ignore", over="ignore"):
            reach = inverse(levels, alpha)
    else:
        distances, values = tabulate(chosen)
        value, table = _tabulated, np.array([distances, -values])
        reach = np.interp(-levels, -values, distances) ** 2
        bound = float(values[0]) if parameters.has_clocks else bound  # a tick is defined by K(0)
    return Kernel(address_of(value, _VALUE), alpha, table, bound, reach)


@addressed
def _algebraic(squared: float, alpha: float, table: np.ndarray) -> float:
    return 1 / (1 + (squared if alpha == 2 else squared ** (alpha / 2) if alpha else 1.0))


def _reach_of_algebraic(levels: np.ndarray, alpha: float) -> np.ndarray:
    """At α = 0 pairs are proposed at half the rate, and all of them reset."""
    return ((1 - levels) / levels) ** (2 / alpha) if alpha else np.full_like(levels, np.inf)


@addressed
def _exponential(squared: float, alpha: float, table: np.ndarray) -> float:
    return math.exp(-math.sqrt(squared))


@addressed
def _gaussian(squared: float, alpha: float, table: np.ndarray) -> float:
    return math.exp(-squared)


@addressed
def _cutoff(squared: float, alpha: float, table: np.ndarray) -> float:
    return 1.0 if squared < 1 else 0.0


@addressed
def _tabulated(squared: float, alpha: float, table: np.ndarray) -> float:
    return -interpolate(math.sqrt(squared), table[0], table[1])


# Each kernel, and its inverse.
_NAMED: dict[str, Any] = {
    "algebraic": (_algebraic, _reach_of_algebraic),
    "exponential": (_exponential, lambda levels, _: np.log(levels) ** 2),
    "gaussian": (_gaussian, lambda levels, _: np.abs(np.log(levels))),
    "cutoff": (_cutoff, lambda levels, _: np.ones_like(levels)),
}


@inlined
def kernel_at(kernel: Kernel, squared: float) -> float:
    """K at the distance whose square is given."""
    return _call_value(kernel.address, squared, kernel.alpha, kernel.table)


@lean
def kernel_value(kernel: Kernel, squared: float) -> float:
    """As `kernel_at`, for Python."""
    return kernel_at(kernel, squared)


@inlined
def accepts(kernel: Kernel, squared: float, block: Record) -> bool:
    """True with the probability K/bound. The level of u nearly always decides that."""
    u = uniform(block) * kernel.bound
    level = np.uint64(min(int((1 - u) * LEVELS), LEVELS - 1))
    surely = squared < kernel.squared_reach[level]
    if rarely(surely != (squared < kernel.squared_reach[level + np.uint64(1)])):
        return u < kernel_at(kernel, squared)
    return surely


@inlined
def count_up_to(value: float, ascending: np.ndarray) -> int:
    """How many entries are at most ``value``: a bisection with no branch to mispredict."""
    low, size = 0, len(ascending)
    while size > 1:
        half = size >> 1
        low += half * (ascending[np.uint64(low + half)] <= value)
        size -= half
    return low + (ascending[low] <= value)


@inlined
def interpolate(x: float, xs: np.ndarray, ys: np.ndarray) -> float:
    """As ``np.interp``, which in numba allocates at every call."""
    above = count_up_to(x, xs)
    if above == 0:
        return ys[0]
    if above == len(xs):
        return ys[-1]
    share = (x - xs[above - 1]) / (xs[above] - xs[above - 1])
    return ys[above - 1] + share * (ys[above] - ys[above - 1])
