"""First passage to a target at distance l under extrinsic resetting. Times are in δ₀²/D."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, optimize
from scipy.special import lambertw, log_ndtr, ndtr

from selfreset.theory.laplace import Complexes, inverted
from selfreset.theory.particles import Floats, extrinsic_rate
from selfreset.theory.renewal import Wait


def mean_time(rho: ArrayLike, target: float) -> Floats:
    """(e^(l√r) − 1)/r with r = ϱ/2; infinite without resets.

    >>> round(float(mean_time(31.7, target=0.4)), 5)
    0.24706
    """
    rate = extrinsic_rate(1) * np.asarray(rho, dtype=float)
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(rate > 0, np.expm1(target * np.sqrt(rate)) / rate, np.inf)


def mean_time_for_resets(resets: ArrayLike, target: float) -> Floats:
    """The mean time at the rate that gives n resets in a mean search: n·l²/ln²(1 + n).

    >>> round(float(mean_time_for_resets(3.92, target=0.4)), 5)
    0.24706
    """
    count = np.asarray(resets, dtype=float)
    return count * (target / np.log1p(count)) ** 2


def optimal_density(target: float) -> float:
    """The ϱ of the least mean time: z = l√r solves z = 2(1 − e⁻ᶻ).

    >>> round(optimal_density(0.4), 1)
    31.7
    """
    root = 2 + lambertw(-2 * np.exp(-2)).real
    return float((root / target) ** 2 / extrinsic_rate(1))


def free_survival(time: ArrayLike, target: float, drift: float = 0) -> Floats:
    """The probability that a particle without resets has not arrived by ``time``.

    >>> round(float(free_survival(1, target=2)), 6)  # erf(1)
    0.842701
    """
    elapsed = np.asarray(time, dtype=float)
    with np.errstate(divide="ignore"):
        ahead, mirrored = (
            (target + way * drift * elapsed) / np.sqrt(2 * elapsed) for way in (-1, 1)
        )
    return np.clip(ndtr(ahead) - np.exp(drift * target + log_ndtr(-mirrored)), 0, 1)


def periodic_mean_time(rho: ArrayLike, target: float) -> Floats:
    """The mean time if the searcher returns with the period τ = 2/ϱ: E[min(T, τ)]/P(T < τ).

    >>> round(float(periodic_mean_time(2, target=1)), 6)
    1.501858
    """
    period = 2 / np.asarray(rho, dtype=float)
    arrived = 2 * ndtr(-target / np.sqrt(2 * period))
    edge = target * np.sqrt(period / np.pi) * np.exp(-(target**2) / (4 * period))
    with np.errstate(divide="ignore", over="ignore"):
        return (period * (1 - arrived) + edge) / arrived - target**2 / 2


def best_period(target: float) -> float:
    """The period of the least mean time, which belongs to the density 2/period.

    >>> round(best_period(1), 6)
    0.458503
    """
    best = optimize.minimize_scalar(lambda period: periodic_mean_time(2 / period, 1), (0.4, 0.5))
    return float(best.x * target**2)


def mean_time_with(wait: Wait, target: float) -> float:
    """E[min(T, τ)]/P(T < τ) for any wait τ, with T the time of a search without resets.

    >>> round(mean_time_with(Wait("gamma", mean=1, shape=3), target=1), 6)
    1.57789
    """

    def over_time(weight: Callable[[float], ArrayLike]) -> float:
        def per_log_time(logarithm: float) -> float:
            time = np.exp(logarithm)
            return float(time * weight(time) * wait.survival(time))

        corner = np.log(wait.shortest or wait.mean)
        spans = (corner - 40, corner), (corner, corner + 80)
        return sum(integrate.quad(per_log_time, *span, epsabs=0, limit=200)[0] for span in spans)

    def arriving(time: float) -> float:
        return float(target / np.sqrt(4 * np.pi * time**3) * np.exp(-(target**2) / (4 * time)))

    return over_time(lambda time: free_survival(time, target)) / over_time(arriving)


def survival(time: float, rho: float, target: float) -> float:
    """The probability of not having arrived by ``time``; ``rho=0`` is a free particle.

    Its Laplace transform is (1 − E)/(s + rE), with E = exp(−l√(r + s)).

    >>> round(survival(1, rho=0, target=2), 6)  # erf(1)
    0.842701
    """
    share = inverse_laplace(lambda s: survival_transform(s, rho, target), time)
    return min(1.0, max(0.0, share))


def capped_mean_time(rho: float, target: float, time_cap: float) -> float:
    """The mean of min(T, cap), which is the integral of the survival up to the cap.

    >>> round(capped_mean_time(31.7, target=0.4, time_cap=10), 5)
    0.24706
    """
    return inverse_laplace(lambda s: survival_transform(s, rho, target) / s, time_cap)


def survival_transform(s: Complexes, rho: float, target: float, drift: float = 0) -> Complexes:
    rate = extrinsic_rate(rho)
    arrival = np.exp(-target * (np.sqrt(drift**2 + 4 * (rate + s)) - drift) / 2)
    return (1 - arrival) / (s + rate * arrival)


def inverse_laplace(transform: Callable[[Complexes], Complexes], time: float) -> float:
    """The function of time that has this Laplace transform, to about nine digits."""
    return float(inverted(transform, time).value)
