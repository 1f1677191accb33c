"""Verdicts whose standard errors come from a few replicas."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, stdtrit

from selfreset.claims.verdict import AGREEMENT_ERRORS, Verdict, all_of, exceeds


def errors_for(replicas: float) -> float:
    """The multiple of an estimated standard error that is as sure as three known ones.

    >>> [round(errors_for(replicas), 1) for replicas in (1, 4, 16, math.inf)]
    [inf, 9.2, 3.6, 3.0]
    """
    return float(stdtrit(replicas - 1, ndtr(AGREEMENT_ERRORS))) if replicas > 1 else math.inf


def all_positive(values: ArrayLike, errors: ArrayLike, replicas: float = math.inf) -> Verdict:
    """Is every value above zero? Given no values, the data cannot tell."""
    multiple = errors_for(replicas)
    pairs = zip(np.ravel(values), np.ravel(errors), strict=True)
    return all_of(*(exceeds(value, 0, error, multiple) for value, error in pairs))
