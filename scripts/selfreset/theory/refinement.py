"""The value and the error that follow from solving one problem on three grids."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from selfreset.theory.particles import Floats

COARSENESS = (2, 2**0.5, 1)  # the grids' spacings, in units of the finest
MOST_ERROR = 0.03  # of a value that is still worth giving, as a share


class Estimate(NamedTuple):
    """A numerical result, and how far off it may be."""

    value: Floats
    error: Floats


def extrapolated(coarse: ArrayLike, middle: ArrayLike, fine: ArrayLike) -> Estimate:
    """Richardson's extrapolation to no spacing, for a method of second order.

    The middle grid tests that order. Its weight in the error is large enough to cover a method
    that turns out to be of first order.

    >>> for order in (2, 1):
    ...     print(*np.round(extrapolated(*(5 + h**order for h in COARSENESS)), 2))
    5.0 0.25
    5.67 0.73
    """
    correction = np.subtract(fine, coarse) / 3
    misfit = np.subtract(middle, fine) + correction
    return Estimate(np.add(fine, correction), abs(correction) / 4 + 8 * abs(misfit))
