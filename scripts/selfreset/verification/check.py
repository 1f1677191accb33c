"""One comparison of a simulation with an identity, and the tests that make it."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

# For each quantity, how far ``measured − exact`` moves per relative error of it in the engine.
Slopes = Mapping[str, float]

ROUNDING = 1e-9
ENOUGH_TO_TELL = 1000
# A skewness γ of the mean raises the two-sided tail at x standard errors by about cosh(γx³/3).
MOST_SKEWNESS_OF_MEAN = 0.025
# An excess kurtosis κ of the mean raises it by about exp(κx⁴/24).
_MOST_KURTOSIS_OF_MEAN = 0.01
_LEAST_IN_A_CELL = 200
_AGREEMENT = 1e-6


@dataclass(frozen=True)
class Check:
    """``p_value`` is two-sided, and must be trustworthy down to about 10⁻⁶.

    A check without ``slopes`` looks for faults that have no size, such as a wrong rule.
    """

    identity: str
    measured: float
    error: float
    exact: float
    p_value: float
    slopes: Slopes = field(default_factory=dict)
    allowance: float = 0.0  # a bound on the numerical error of ``exact``, which is forgiven
    degrees: float = math.inf  # of freedom, if ``error`` is itself an estimate


def slope(expected: Callable[[float], float]) -> float:
    """The derivative of ``expected(factor)`` at 1; from below, since a probability may be 1.

    >>> round(slope(lambda factor: 3 * factor**2), 1)
    6.0
    """
    step, value = 1e-3, expected(1.0)
    change = value - expected(1 - step)
    return float(change / step) if abs(change) > ROUNDING * abs(value) else 0.0


def check_estimate(
    identity: str,
    measured: float,
    error: float,
    exact: float,
    slopes: Slopes | None = None,
    allowance: float = 0.0,
    degrees: float = math.inf,
) -> Check:
    """For a Gaussian estimate."""
    allowance += ROUNDING * (abs(exact) + 1e-3)
    gap = np.maximum(abs(measured - exact) - allowance, 0)
    p_value = float(2 * stats.t.sf(gap / error, degrees) if error else gap == 0)
    measured, error, exact = float(measured), float(error), float(exact)
    return Check(identity, measured, error, exact, p_value, slopes or {}, allowance, degrees)


def check_mean(
    identity: str,
    samples: ArrayLike,
    exact: float,
    slopes: Slopes | None = None,
    allowance: float = 0.0,
) -> Check:
    """Student's test, for independent samples whose mean is close to Gaussian."""
    values = np.asarray(samples, dtype=float).ravel()
    error = values.std(ddof=1) / np.sqrt(values.size)
    return check_estimate(identity, values.mean(), error, exact, slopes, allowance, values.size - 1)


def check_share(
    identity: str,
    successes: int,
    trials: int,
    exact: float,
    slopes: Slopes | None = None,
    allowance: float = 0.0,
) -> Check:
    """The exact binomial test, for independent trials."""
    exact, measured, allowance = min(1.0, max(0.0, exact)), successes / trials, allowance + ROUNDING
    error = math.sqrt(exact * (1 - exact) / trials)
    nearest = min(exact + allowance, max(exact - allowance, measured))
    p_value = float(stats.binomtest(successes, trials, nearest).pvalue)
    return Check(identity, measured, error, exact, p_value, slopes or {}, allowance)


def check_agreement(identity: str, measured: np.ndarray, exact: np.ndarray) -> Iterator[Check]:
    """For values that only rounding may part. Those without a finite exact value are left out."""
    if (known := np.isfinite(exact)).any():
        gaps = np.abs(measured[known] - exact[known]) / (1 + np.abs(exact[known]))
        yield check_estimate(identity, gaps.max(), 0, 0, allowance=_AGREEMENT)


def check_counts(identity: str, counts: np.ndarray, chances: np.ndarray) -> Check | None:
    """Pearson's test of a whole distribution, as χ² for each degree of freedom.

    The rarest cells are pooled. None if the trials are too few to fill two cells.
    """
    order = np.argsort(chances, kind="stable")
    counts, expected = counts[order], chances[order] * counts.sum()
    rare = max(
        np.searchsorted(expected, _LEAST_IN_A_CELL),
        np.searchsorted(expected.cumsum(), _LEAST_IN_A_CELL) + 1,
    )
    if rare >= len(expected):
        return None
    counts, expected = (np.append(each[:rare].sum(), each[rare:]) for each in (counts, expected))
    total, degrees = float(((counts - expected) ** 2 / expected).sum()), len(expected) - 1
    p_value = float(stats.chi2.sf(total, degrees))
    return Check(identity, total / degrees, math.sqrt(2 / degrees), 1.0, p_value)


def mean_is_gaussian(samples: np.ndarray) -> bool:
    """Judged by the samples' own skewness. False if they are too few to show it, or all equal."""
    if samples.size < ENOUGH_TO_TELL or samples.std() <= ROUNDING * abs(samples.mean()):
        return False
    return not abs(stats.skew(samples)) > MOST_SKEWNESS_OF_MEAN * np.sqrt(samples.size)


def gaussian_error(values: np.ndarray, chances: np.ndarray, samples: int) -> float | None:
    """The standard error of a mean of draws from a known law; None if it is not Gaussian.

    Unlike the samples, the law also knows of values that are too rare to have been drawn.
    """
    mean = chances @ values
    spread = math.sqrt(max(0.0, chances @ (values - mean) ** 2))
    if not spread > ROUNDING * (abs(mean) + 1e-3):
        return None
    scores = (values - mean) / spread
    skewness, kurtosis = chances @ scores**3 / math.sqrt(samples), chances @ scores**4 / samples
    if abs(skewness) > MOST_SKEWNESS_OF_MEAN or kurtosis > _MOST_KURTOSIS_OF_MEAN:
        return None
    return spread / math.sqrt(samples)
