"""When the kernel 1/(1 + δ^α) localizes, and the transition at α = 2, at large N and late times."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from selfreset.theory.particles import Floats

MARGINAL_ALPHA = 2.0


def critical_density(dim: int = 1) -> float:
    """ϱ = 8d. Below it the variance cannot be bounded, at any N.

    >>> critical_density(3)
    24.0
    """
    return 8.0 * dim


def order_parameter(rho: ArrayLike, dim: int = 1) -> Floats:
    """The limit of (ds²/dt)/2d, which is max(0, 1 − ϱ/8d).

    >>> order_parameter([2, 21]).tolist()
    [0.75, 0.0]
    """
    return np.maximum(0, 1 - np.asarray(rho, dtype=float) / critical_density(dim))


def density_for_exponent(exponent: float) -> float:
    """The ϱ = a(a + 1)/(1 − 2⁻ᵃ) at which the stationary density falls like χ⁻ᵃ, in 1D.

    >>> density_for_exponent(1)
    4.0
    """
    return float(exponent * (exponent + 1) / (1 - 2**-exponent))


def tail_exponent(rho: float) -> float:
    """The a that solves a(a + 1) = ϱ(1 − 2⁻ᵃ); NaN up to ϱ = 8, where nothing is stationary.

    >>> round(tail_exponent(21), 3)
    3.961
    """
    if rho <= critical_density():
        return float("nan")
    return float(brentq(lambda exponent: density_for_exponent(exponent) - rho, 1, np.sqrt(rho)))


def finite_variance_density() -> float:
    """ϱ = 96/7, above which a > 3 and the stationary variance is finite.

    >>> round(finite_variance_density() * 7, 9)
    96.0
    """
    return density_for_exponent(3)


def has_stationary_state(rho: float, alpha: float) -> bool:
    """Can (ϱ/4)⟨δ²K⟩ balance 2 for good, in 1D? Always for α < 2, above 8 at α = 2, never beyond.

    >>> has_stationary_state(0.1, alpha=1.9), has_stationary_state(8, alpha=2)
    (True, False)
    """
    least = critical_density() if alpha == MARGINAL_ALPHA else 0
    return bool(alpha <= MARGINAL_ALPHA and rho > least)


def settling_time(rho: float, alpha: float) -> float:
    """The scale of the time that the variance takes to settle in 1D, in δ₀²/D; infinite for α ≥ 2.

    The variance comes from where the tail is about χ⁻³, so where ϱχ²K ≈ 96/7. With w = 96/(7ϱ)
    that is χ² ≈ w + w^(2/(2 − α)), and the pull there is weaker than a spring's by 1 − α/2.

    >>> round(settling_time(4, alpha=1.5))
    566
    """
    if alpha >= MARGINAL_ALPHA or rho == 0:
        return float("inf")
    power, width = 1 - alpha / 2, np.float64(finite_variance_density() / rho)
    with np.errstate(over="ignore"):
        return float((width + width ** (1 / power)) / power)
