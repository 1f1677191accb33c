"""From a Laplace transform back to time."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import erfc

from selfreset.theory.refinement import Estimate

Complexes = NDArray[np.complex128]
Transform = Callable[[Complexes], Complexes]

_DAMPING = 12.0  # later times leak in with the weight e⁻²⁴, and rounding grows by e¹²
_ROUNDING = 1e-9


def inverted(transform: Transform, times: ArrayLike, terms: int = 256) -> Estimate:
    """By a Fourier series that fades out smoothly. It needs only Re s > 0, so it takes delays.

    ``transform`` gets s by (time, term), and may put further axes in front. The error is the
    change that fewer terms make, which is large near a jump.

    >>> inverted(lambda s: np.exp(-s) / s**2, [0.5, 3]).value.round(8) + 0
    array([0., 2.])
    """
    elapsed, order = np.asarray(times, dtype=float)[..., None], np.arange(terms)
    series = transform((_DAMPING + 1j * np.pi * order) / elapsed).real * np.exp(_DAMPING) / elapsed
    weights = np.where(order, (-1.0) ** order, 0.5)
    fine, *rough = (
        series @ (weights * erfc(12 * (order / (share * terms) - 0.5)) / 2)
        for share in (1, 0.75, 0.5)
    )
    return Estimate(fine, 2 * abs(fine - np.array(rough)).max(axis=0) + _ROUNDING * abs(fine))
