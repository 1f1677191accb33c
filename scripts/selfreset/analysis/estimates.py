"""Means and errors over replicas, assembled into the result of an analysis and its table."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.setting import described


def mean_and_error(
    values: xr.DataArray, over: str | list[str] = "replica"
) -> tuple[xr.DataArray, xr.DataArray]:
    """The mean and its standard error; the error is NaN for a single replica."""
    count = values.notnull().sum(over)
    mean = values.mean(over)
    squares = ((values - mean) ** 2).sum(over)
    return mean, xr.apply_ufunc(np.sqrt, squares / (count * (count - 1)).where(count > 1))


def with_error(
    name: str, value: xr.DataArray, error: xr.DataArray, meaning: str, units: str = "1"
) -> dict[str, xr.DataArray]:
    """The variables ``name`` and ``name_error``."""
    return {
        name: described(value, meaning, units),
        f"{name}_error": described(error, f"standard error of the {meaning}", units),
    }


def averaged(
    name: str, samples: xr.DataArray, meaning: str, units: str = "1"
) -> dict[str, xr.DataArray]:
    """The mean over replicas as ``name``, and its standard error as ``name_error``."""
    replicated = samples if "replica" in samples.dims else samples.expand_dims("replica")
    return with_error(name, *mean_and_error(replicated), meaning, units)


def inherit(variables: Mapping[str, xr.DataArray], study: xr.Dataset) -> xr.Dataset:
    """A result that carries the study's fixed parameters as attributes."""
    result = xr.Dataset(variables, attrs=study.attrs).drop_vars("seed", errors="ignore")
    for dim in result.dims:
        if dim in study.coords:
            result[dim].attrs = study[dim].attrs
    return result


def tabulate(result: xr.Dataset, note: str = "") -> pd.DataFrame:
    """One row for each combination of the dimensions."""
    table = result.to_dataframe().reset_index()
    table.attrs["note"] = note
    return table
