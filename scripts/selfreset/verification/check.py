"""One comparison of a simulation with an identity, and the tests that make it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats


@dataclass(frozen=True)
class Check:
    """``p_value`` is two-sided, and must be trustworthy down to about 10⁻⁶."""

    identity: str
    measured: float
    error: float
    exact: float
    p_value: float


def check_mean(identity: str, samples: ArrayLike, exact: float) -> Check:
    """Student's test, for independent samples whose mean is close to Gaussian."""
    values = np.asarray(samples, dtype=float).ravel()
    error = float(values.std(ddof=1) / np.sqrt(values.size))
    mean = float(values.mean())
    if error == 0:
        return Check(identity, mean, 0.0, exact, float(np.isclose(mean, exact)))
    p_value = 2 * stats.t.sf(abs(mean - exact) / error, values.size - 1)
    return Check(identity, mean, error, exact, float(p_value))


def check_share(identity: str, successes: int, trials: int, exact: float) -> Check:
    """The exact binomial test, for independent trials."""
    exact = min(1.0, max(0.0, exact))
    error = float(np.sqrt(exact * (1 - exact) / trials))
    p_value = stats.binomtest(successes, trials, exact).pvalue
    return Check(identity, successes / trials, error, exact, float(p_value))


ENOUGH_TO_TELL = 1000
# A skewness γ of the mean raises the two-sided tail at x standard errors by about cosh(γx³/3).
MOST_SKEWNESS_OF_MEAN = 0.025


def mean_is_gaussian(samples: np.ndarray) -> bool:
    """Judged by the samples' own skewness. False if they are too few to show it, or all equal."""
    if samples.size < ENOUGH_TO_TELL or samples.std() <= 1e-9 * abs(samples.mean()):
        return False
    return not abs(stats.skew(samples)) > MOST_SKEWNESS_OF_MEAN * np.sqrt(samples.size)
