"""Resets in groups of k, whose members all go to their mean. k = 2 is the paper's model.

Groups are proposed at the rate ϱ(N − 1)/k, so a particle is proposed equally often for any k.
Lengths are in δ₀ and times in δ₀²/D.
"""

import numpy as np
from numpy.typing import ArrayLike

from selfreset.theory.particles import Floats, extrinsic_rate, linear_system


def strength(group: ArrayLike) -> Floats:
    """c = 2(k − 1)/k, in ds²/dt = 2d − c(ϱ/4)⟨δ²K⟩: groups take as much as pairs at cϱ would.

    So `rules.order_parameter` holds for groups too, with this c.

    >>> strength([2, 4, np.inf]).tolist()
    [1.0, 1.5, 2.0]
    """
    return 2 - 2 / np.asarray(group, dtype=float)


def stationary_variance(rho: ArrayLike, group: ArrayLike, dim: int = 1) -> Floats:
    """4dk/(ϱ(k − 1)), at α = 0 and any N.

    >>> float(stationary_variance(16, group=2))
    0.5
    """
    return 8 * dim / (strength(group) * np.asarray(rho, dtype=float))


def critical_density(group: ArrayLike, dim: int = 1) -> Floats:
    """4dk/(k − 1). At α = 2 the variance cannot be bounded below it.

    >>> critical_density([2, np.inf]).tolist()
    [8.0, 4.0]
    """
    return 8 * dim / strength(group)


def stationary_kurtosis(group: ArrayLike) -> Floats:
    """The excess kurtosis 3k(k − 1)/(k² + k + 1), at α = 0 and for N far above k.

    >>> round(7 * float(stationary_kurtosis(2)), 6)
    6.0
    """
    k = np.asarray(group, dtype=float)
    return 3 * k * (k - 1) / (k**2 + k + 1)


def kurtosis(
    time: ArrayLike, rho: float, group: int, fraction: float = 1, trap: float = 0
) -> Floats:
    """The same in time, from one point, if members go the share ``fraction`` of the way.

    A member lands at aχ plus b times each of the others, so a reset multiplies the n-th cumulant
    by aⁿ + (k − 1)bⁿ. That closes the equations of ⟨χ²⟩, its square, and ⟨χ⁴⟩.

    >>> bool(np.isclose(kurtosis(50, rho=8, group=4), stationary_kurtosis(4)))
    True
    """
    rate, other = extrinsic_rate(rho), fraction / group
    second, fourth = ((1 - fraction + other) ** n + (group - 1) * other**n for n in (2, 4))
    narrowing = 2 * trap + rate * (1 - second)
    matrix = [
        [-narrowing, 0, 0],
        [4, -2 * narrowing, 0],
        [12, 3 * rate * (second**2 - fourth), -4 * trap - rate * (1 - fourth)],
    ]
    _, square, moment = linear_system(time, matrix, source=[2, 0, 0])
    return moment / np.where(square > 0, square, np.nan) - 3
