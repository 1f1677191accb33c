"""How far a fleet has moved towards the quarter where preferred rides end, and how soon."""

import numpy as np
import xarray as xr

from selfreset.analysis.estimates import mean_and_error

HALFWAY = 0.5
_CLEAR_ERRORS = 3
_RESAMPLES = 200


def quarter_centre(streets: xr.Dataset) -> xr.DataArray:
    return streets["position"].isel(junction=streets["in_quarter"].to_numpy()).mean("junction")


def share_of_the_way(offset: xr.DataArray, way: xr.DataArray) -> xr.DataArray:
    """``offset`` from the start, along the ``way`` to the quarter: 0 at the start, 1 there."""
    return (offset * way).sum("axis", skipna=False) / (way**2).sum()


def second_half(series: xr.DataArray) -> xr.DataArray:
    return series.isel(ride=slice(series.sizes["ride"] // 2, None)).mean("ride")


def halfway_ride(progress: np.ndarray) -> float:
    """When a curve over rides 0, 1, … first reaches halfway, interpolated; NaN if it never does.

    >>> halfway_ride(np.array([0, 0.2, 0.4, 0.8]))
    2.25
    """
    after = int(np.argmax(progress >= HALFWAY))
    if not after:
        return np.nan
    return float(after - (progress[after] - HALFWAY) / (progress[after] - progress[after - 1]))


def following_time(progress: xr.DataArray) -> tuple[float, float]:
    """The `halfway_ride` of the mean over fleets, with a bootstrap error.

    Noise alone carries a curve over a line that it only nears, so the time is NaN unless the
    run's second half lies clearly beyond halfway.
    """
    late, error = mean_and_error(second_half(progress))
    if not late - _CLEAR_ERRORS * error.fillna(0) > HALFWAY:
        return np.nan, np.nan
    curves = progress.transpose("replica", "ride").to_numpy()
    fleets = len(curves)
    weights = np.random.default_rng(0).multinomial(fleets, [1 / fleets] * fleets, _RESAMPLES)
    times = [halfway_ride(curve) for curve in weights @ curves / fleets]
    spread = np.nanstd(times) * np.sqrt(fleets / (fleets - 1)) if fleets > 1 else np.nan
    return halfway_ride(curves.mean(axis=0)), float(spread)
