"""Verdicts whose standard errors come from a few replicas."""

import math

import numpy as np
from numpy.typing import ArrayLike

from selfreset.analysis.confidence import errors_for
from selfreset.claims.verdict import Verdict, all_of, exceeds


def all_positive(values: ArrayLike, errors: ArrayLike, replicas: float = math.inf) -> Verdict:
    """Is every value above zero? Given no values, the data cannot tell."""
    multiple = errors_for(replicas)
    pairs = zip(np.ravel(values), np.ravel(errors), strict=True)
    return all_of(*(exceeds(value, 0, error, multiple) for value, error in pairs))
