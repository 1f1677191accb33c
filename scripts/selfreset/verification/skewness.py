"""Whether Student's test can be trusted at p = 10⁻⁶, where even slight skew matters."""

import numpy as np
from scipy import stats

ENOUGH_TO_TELL = 1000
# A skewness γ of the mean raises the two-sided tail at x standard errors by about cosh(γx³/3).
MOST_SKEWNESS_OF_MEAN = 0.025


def mean_is_gaussian(samples: np.ndarray) -> bool:
    """Judged by the samples' own skewness. False if they are too few to show it, or all equal."""
    if samples.size < ENOUGH_TO_TELL or samples.std() <= 1e-9 * abs(samples.mean()):
        return False
    return not abs(stats.skew(samples)) > MOST_SKEWNESS_OF_MEAN * np.sqrt(samples.size)
