"""When the kernel 1/(1 + δ^α) localizes, and the transition at α = 2, at large N and late times."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from selfreset.theory.particles import Floats

MARGINAL_ALPHA = 2.0
VAPOUR_EXPONENT = 1.5  # for α > 2, a fixed density out to χ ≈ √t adds a variance ∝ t^(3/2)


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


def density_for_exponent(exponent: float, dim: int = 1) -> float:
    """The ϱ = a(a + 2 − d)/(1 − 2^(d − 1 − a)) at which the stationary density falls like |χ|⁻ᵃ.

    >>> density_for_exponent(1), density_for_exponent(6, dim=3)
    (4.0, 32.0)
    """
    return float(exponent * (exponent + 2 - dim) / (1 - 2.0 ** (dim - 1 - exponent)))


def tail_exponent(rho: float, dim: int = 1) -> float:
    """The a of that tail; NaN up to ϱ = 8d, where nothing is stationary.

    >>> round(tail_exponent(21), 3)
    3.961
    """
    if rho <= critical_density(dim):
        return float("nan")
    return float(brentq(lambda a: density_for_exponent(a, dim) - rho, dim, dim + np.sqrt(rho)))


def finite_variance_density(dim: int = 1) -> float:
    """The ϱ above which there is a stationary cloud with a > d + 2, and so a finite variance.

    >>> round(finite_variance_density() * 7, 9), finite_variance_density(3)
    (96.0, 24.0)
    """
    return max(critical_density(dim), density_for_exponent(dim + 2, dim))


def growth_between_thresholds(rho: float) -> float:
    """γ = (3 − a)/2 in s² ∝ t^γ for 8 < ϱ < 96/7, in 1D: the tail is filled out to χ ≈ √t.

    >>> round(growth_between_thresholds(10), 2)
    0.31
    """
    return (3 - tail_exponent(rho)) / 2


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
