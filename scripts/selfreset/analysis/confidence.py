"""How many standard errors make a difference certain."""

import math

from scipy.special import ndtr, stdtrit

AGREEMENT_ERRORS = 3.0


def errors_for(replicas: float) -> float:
    """The multiple of an estimated standard error that is as sure as three known ones.

    >>> [round(errors_for(replicas), 1) for replicas in (1, 4, 16, math.inf)]
    [inf, 9.2, 3.6, 3.0]
    """
    return float(stdtrit(replicas - 1, ndtr(AGREEMENT_ERRORS))) if replicas > 1 else math.inf
