"""Compares rival forms of a tail directly, by fitting the form as well as its coefficient.

The forms are the paper's, exp(−c·χ^(1 − β/2)/(1 − β/2)), with the shape β free: −2 is a Gaussian,
0 an exponential and 2 a power law. The paper says that β is the kernel's α. Curvature needs more
range than a slope, so the window is wider than that of `tail_fit`.
"""

import numpy as np
import xarray as xr
from scipy.optimize import least_squares
from scipy.special import boxcox, kl_div

from selfreset.analysis import tail_fit
from selfreset.analysis.fitting import Variant, estimate
from selfreset.theory.particles import Floats

SHARES = 1e-2, 1e-5
_FEWEST_EDGES = 6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


def tail_shape(blocks: xr.DataArray, less: xr.DataArray | None = None) -> xr.DataArray:
    """The estimate of β, given the shares beyond each ``distance`` `tail_fit.in_blocks`.

    With ``less``, the β of those shares, in the same window, is subtracted.
    """

    def fit(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        edges = tail_fit.window_edges(blocks, variant, SHARES)
        shape = _shape_between(edges, mean.sel(time=variant.end, drop=True))
        return shape if less is None else shape - _shape_between(edges, less)

    return estimate(blocks, fit)


def fit_shape(edges: Floats, share_beyond: Floats) -> float:
    """The most likely β, given the shares between ``edges``; NaN if they cannot fix it.

    >>> edges = np.linspace(1, 3, 9)
    >>> round(fit_shape(edges, edges**-3), 3)
    2.0
    """
    shells = -np.diff(share_beyond)
    if edges.size < _FEWEST_EDGES or np.count_nonzero(shells > 0) < _FEWEST_EDGES - 1:
        return np.nan
    shells = np.maximum(shells, 0) / shells.sum()
    halves = np.diff(edges)[:, None] / 2
    scaled = (edges[:-1, None] + halves * (1 + _NODES)) / edges[0]

    def deviances(guess: Floats) -> Floats:
        depth = guess[0] * boxcox(scaled, 1 - guess[1] / 2)
        masses = (halves * _WEIGHTS * np.exp(-np.minimum(depth, 500))).sum(axis=1)
        masses /= masses.sum()
        return np.sign(masses - shells) * np.sqrt(np.abs(kl_div(shells, masses)))

    best = least_squares(deviances, [5.0, 1.0], bounds=([0, -8], [200, 8]), jac="3-point")
    return float(best.x[1]) if best.success else np.nan


def _shape_between(edges: Floats, beyond: xr.DataArray) -> xr.DataArray:
    return xr.apply_ufunc(
        lambda values: fit_shape(edges, values),
        beyond.sel(distance=edges),
        input_core_dims=[["distance"]],
        vectorize=True,
    )
