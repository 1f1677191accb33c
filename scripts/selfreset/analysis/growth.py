"""How the variance grows at late times. Each function is a fit for `fitting.estimate`."""

import numpy as np
import xarray as xr
from scipy.interpolate import make_interp_spline

from selfreset.analysis.fitting import Variant

# The limits on the growth exponent γ, for a variance that counts as bounded and as growing.
BOUNDED_WITHIN = 0.1
GROWING_ABOVE = 0.5


def late_slope(variance: xr.DataArray, variant: Variant) -> xr.DataArray:
    """ds²/dt over the last half of the run; the neighbouring windows are its last ⅔ and ⅓.

    The noise of s² accumulates like a random walk, so the two ends hold all the information.
    """
    start = variant.end * (1 / 2 + variant.window / 6)
    return increase(variance, start, variant.end) / (variant.end - start)


def limit_slope(
    variance: xr.DataArray, variant: Variant, power: float | xr.DataArray
) -> xr.DataArray:
    """ds²/dt at infinite time, if `late_slope` nears it like t^(−power).

    It is extrapolated from the whole run and from the run's first quarter.
    """
    late = late_slope(variance, variant)
    early = late_slope(variance, variant._replace(end=variant.end / 4))
    return late - (early - late) / (4**power - 1)


def growth_exponent(variance: xr.DataArray, variant: Variant) -> xr.DataArray:
    """γ in s² ∝ t^γ, by least squares from ¼ of the run on; the neighbours start at ⅛ and ½."""
    late = variance.sel(time=slice(variant.end / 4 * 2.0**variant.window, variant.end))
    if late.sizes["time"] < 2:
        return late.sum("time") * np.nan
    log_time = np.log(late["time"]) - np.log(late["time"]).mean()
    log_variance = xr.apply_ufunc(np.log, late.where(late > 0))
    return (log_variance * log_time).sum("time", skipna=False) / (log_time**2).sum()


def increase(variance: xr.DataArray, start: float, end: float) -> xr.DataArray:
    """s²(end) − s²(start), interpolated; NaN unless the run was measured often enough for that."""
    times = variance["time"].values
    if times[0] > start or np.count_nonzero((start <= times) & (times <= end)) < 2:
        return variance.sum("time") * np.nan
    line = make_interp_spline(times, variance.transpose("time", ...), k=1, check_finite=False)
    return variance.isel(time=0, drop=True).copy(data=line(end) - line(start))
