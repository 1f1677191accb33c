"""The approximations that the paper makes, as it states them. Lengths are in δ₀."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar
from scipy.special import gammaincc

from selfreset.theory.particles import Floats
from selfreset.theory.transition import MARGINAL_ALPHA


def tail_coordinate(distance: ArrayLike, alpha: float) -> Floats:
    """u = χ^(1 − α/2)/(1 − α/2), or ln χ at α = 2. The paper's tails are all exp(−√ϱ·u).

    >>> float(tail_coordinate(9, alpha=1))
    6.0
    """
    where, power = np.asarray(distance, dtype=float), 1 - alpha / 2
    return np.log(where) if alpha == MARGINAL_ALPHA else where**power / power


def tail_coefficient(rho: float) -> float:
    """√ϱ: the paper's rate at α = 0, its coefficient for α < 2, and its exponent at α = 2.

    >>> round(tail_coefficient(21), 2)
    4.58
    """
    return float(np.sqrt(rho))


def cumulative_tail(distance: ArrayLike, rho: float, alpha: float) -> Floats:
    """∫ exp(−√ϱ·u) dχ from ``distance`` outwards, up to a factor; NaN where that diverges.

    >>> cumulative_tail([1, 2], rho=9, alpha=2).tolist()
    [1.0, 0.25]
    """
    coefficient, depth = tail_coefficient(rho), tail_coordinate(distance, alpha)
    if alpha < MARGINAL_ALPHA:
        return gammaincc(1 / (1 - alpha / 2), coefficient * depth)
    if alpha == MARGINAL_ALPHA and coefficient > 1:
        return np.asarray(distance, dtype=float) ** (1 - coefficient)
    return np.full_like(depth, np.nan)


def resetting_flux(
    distance: Floats, density: Floats, decay_rate: Floats, rho: float, alpha: float
) -> Floats:
    """The approximate inward flux ϱ·p·|p/p′|·χ^(−α), where ``decay_rate`` is −p′/p."""
    return rho * density / np.abs(decay_rate) * distance**-alpha


def core_share(exponent: float) -> float:
    """Appendix D's Λ(a) = 1 − 2^(1 − a)·a·sin(π/a)/((a − 1)π), the mass within 2δ₀ of the centre.

    >>> round(core_share(2), 4)
    0.6817
    """
    outside = 2 ** (1 - exponent) * exponent * np.sin(np.pi / exponent) / ((exponent - 1) * np.pi)
    return float(1 - outside)


def critical_density() -> float:
    """Appendix D's estimate: the least ϱ for which ϱΛ(a) = a² has a solution a > 1.

    >>> round(critical_density() ** 0.5, 5)
    2.30215
    """
    least = minimize_scalar(lambda a: a**2 / core_share(a), bounds=(1.01, 4), method="bounded")
    return float(least.fun)
