"""Means and errors over independent replicas."""

import numpy as np
import xarray as xr


def mean_and_error(
    values: xr.DataArray, over: str | list[str] = "replica"
) -> tuple[xr.DataArray, xr.DataArray]:
    """The mean and its standard error; the error is NaN for a single replica."""
    count = values.notnull().sum(over)
    mean = values.mean(over)
    squares = ((values - mean) ** 2).sum(over)
    return mean, xr.apply_ufunc(np.sqrt, squares / (count * (count - 1)).where(count > 1))
