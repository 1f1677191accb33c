"""The kernel K(δ), which scales a pair's resetting rate with its distance."""

import math
import warnings
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.resetting import ResettingParameters
from selfreset.models.particles.sampling.tabulation import tabulate
from selfreset.runtime.jit import inlined

CONSTANT, ALGEBRAIC, EXPONENTIAL, GAUSSIAN, CUTOFF, TABULATED = range(6)
_SHAPES = {
    "algebraic": ALGEBRAIC,
    "exponential": EXPONENTIAL,
    "gaussian": GAUSSIAN,
    "cutoff": CUTOFF,
}


class Kernel(NamedTuple):
    shape: int
    alpha: float
    bound: float  # K never exceeds it
    table: np.ndarray  # of a user's function: rows δ and −K, both ascending


def kernel_of(parameters: ResettingParameters) -> Kernel:
    chosen, alpha, bound = parameters.kernel, parameters.alpha, parameters.kernel_bound
    if alpha and chosen != "algebraic":
        warnings.warn("alpha has no effect: only the algebraic kernel has it", stacklevel=5)
    if callable(chosen):
        distances, values = tabulate(chosen)
        return Kernel(TABULATED, alpha, bound, np.array([distances, -values]))
    shape = CONSTANT if chosen == "algebraic" and alpha == 0 else _SHAPES[chosen]
    return Kernel(shape, alpha, bound, np.empty((2, 0)))


def squared_reach(kernel: Kernel, levels: np.ndarray) -> np.ndarray:
    """The inverse of K: the squares of the distances at which K/bound falls to these levels."""
    with np.errstate(divide="ignore", over="ignore"):
        if kernel.shape == ALGEBRAIC:
            return ((1 - levels) / levels) ** (2 / kernel.alpha)
        if kernel.shape in (EXPONENTIAL, GAUSSIAN):
            return np.abs(np.log(levels)) ** (2 if kernel.shape == EXPONENTIAL else 1)
    if kernel.shape == TABULATED:
        return np.interp(-levels, kernel.table[1], kernel.table[0]) ** 2
    return np.full(len(levels), 1.0 if kernel.shape == CUTOFF else np.inf)


@inlined
def kernel_at(kernel: Kernel, squared: float) -> float:
    """K at the distance whose square is given."""
    if kernel.shape == CONSTANT:
        return 0.5
    if kernel.shape == ALGEBRAIC:
        return 1 / (1 + (squared if kernel.alpha == 2 else squared ** (kernel.alpha / 2)))
    if kernel.shape == EXPONENTIAL:
        return math.exp(-math.sqrt(squared))
    if kernel.shape == GAUSSIAN:
        return math.exp(-squared)
    if kernel.shape == CUTOFF:
        return 1.0 if squared < 1 else 0.0
    return -interpolate(math.sqrt(squared), kernel.table[0], kernel.table[1])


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
