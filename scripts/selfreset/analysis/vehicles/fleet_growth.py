"""How fast a fleet's variance grows: the exponent γ of s² ∝ ridesᵞ."""

import numpy as np
import xarray as xr

from selfreset.analysis.replicas import mean_and_error

PAPER_RIDES = 100  # the span of the paper's Fig. 5a
# The last decade of that span, and then other starts that show how much the choice matters.
FIRST_RIDES = (10, 5, 20, 50)


def exponent_between(variance: xr.DataArray, first: int, last: int) -> tuple[float, float]:
    """γ and its error, from the mean over fleets at two rides; NaN unless the run holds both."""
    if not 0 < first < last <= variance["ride"].max():
        return np.nan, np.nan
    return _exponent(variance.sel(ride=first), variance.sel(ride=last), last / first)


def late_exponent(variance: xr.DataArray) -> tuple[float, float]:
    """γ and its error, from the run's second quarter to its second half.

    A power law's means over these two differ by 2ᵞ, and means are less noisy than single rides.
    """
    quarter = int(variance["ride"].max()) // 4
    if not quarter:
        return np.nan, np.nan
    early, late = (variance.sel(ride=slice(n, 2 * n)).mean("ride") for n in (quarter, 2 * quarter))
    return _exponent(early, late, 2)


def _exponent(early: xr.DataArray, late: xr.DataArray, ratio: float) -> tuple[float, float]:
    if not (early.mean() > 0 and late.mean() > 0):
        return np.nan, np.nan
    # Both ends come from the same fleets, so the error is that of their paired difference.
    _, error = mean_and_error(late / late.mean() - early / early.mean())
    return float(np.log(late.mean() / early.mean()) / np.log(ratio)), float(error / np.log(ratio))
