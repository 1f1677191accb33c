"""The distance between the two particles of an ensemble of N = 2, for any kernel.

Their separation diffuses with the constant 2, feels the trap, and returns to 0 at the rate
(ϱ/2)·K(δ). That is a linear equation in one variable, which is solved here on a grid of shells.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import expm

from selfreset.theory.particles import Floats, algebraic_kernel

KernelFunction = Callable[[Floats], Floats]

_WIDTHS = 7  # of a pair without resets, beyond which nothing is lost
_POINTS_IN_A_SHELL = 8


def named_kernel(name: str, alpha: float = 0) -> KernelFunction:
    """K as a function of the distance δ.

    >>> named_kernel("cutoff")(np.array([0.5, 2])).tolist()
    [1.0, 0.0]
    """
    kernels: dict[str, KernelFunction] = {
        "algebraic": lambda distance: algebraic_kernel(distance, alpha),
        "exponential": lambda distance: np.exp(-distance),
        "gaussian": lambda distance: np.exp(-(distance**2)),
        "cutoff": lambda distance: (distance < 1).astype(float),
    }
    return kernels[name]


def distance_law(
    time: float,
    rho: float,
    kernel: KernelFunction,
    dim: int = 1,
    trap: float = 0,
    refinement: int = 1,
) -> tuple[Floats, Floats]:
    """Distances and their probabilities, for a pair that starts at one point.

    The error of a mean falls as the square of ``refinement``, from a few parts in 1,000 at 1.

    >>> distance, chance = distance_law(20, rho=8, kernel=named_kernel("algebraic"), refinement=2)
    >>> round(float(chance @ distance**2 / 2), 2)  # the variance 8/ϱ
    1.0
    """
    distance = _grid(time, rho, trap, refinement)
    walls = np.concatenate([[0], (distance[1:] + distance[:-1]) / 2, distance[-1:]])
    volume = np.diff(walls**dim) / dim
    conductance = 2 * walls[1:-1] ** (dim - 1) / np.diff(distance)
    uphill = np.exp(trap * np.diff(distance**2) / 8)  # keeps the trap's Boltzmann law exact
    rates = np.diag(conductance / uphill / volume[:-1], 1)
    rates += np.diag(conductance * uphill / volume[1:], -1)

    # K is averaged over each half of a shell, so that a step at δ = 1 costs no accuracy.
    shares = (np.arange(_POINTS_IN_A_SHELL)[:, None] + 0.5) / _POINTS_IN_A_SHELL
    inner, outer = distance - walls[:-1], walls[1:] - distance
    within, beyond = kernel(distance - shares * inner), kernel(distance + shares * outer)
    rates[:, 0] += rho / 2 * (inner * within + outer * beyond).mean(axis=0) / (inner + outer)
    rates -= np.diag(rates.sum(axis=1))
    chance = expm(time * rates)[0].clip(0)
    return distance, chance / chance.sum()


def _grid(time: float, rho: float, trap: float, refinement: int) -> Floats:
    """Even up to the shortest length of the problem, then geometric; δ = 1 is one of its points."""
    width = 2 * math.sqrt(min(time, 0.5 / trap) if trap else time)
    shortest = min(1, width, 2 / math.sqrt(rho) if rho else 1)
    to_one = math.asinh(1 / shortest)
    step = to_one / math.ceil(10 * to_one) / refinement
    points = math.ceil(math.asinh(_WIDTHS * width / shortest) / step)
    return shortest * np.sinh(step * np.arange(points + 1))
