"""Assembles labelled estimates into the result of an analysis, and that into a table."""

from collections.abc import Mapping

import pandas as pd
import xarray as xr

from selfreset.analysis.replicas import mean_and_error
from selfreset.analysis.setting import described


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


def tabulate(result: xr.Dataset, note: str) -> pd.DataFrame:
    """One row for each combination of the dimensions."""
    table = result.to_dataframe().reset_index()
    table.attrs["note"] = note
    return table
