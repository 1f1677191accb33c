"""A fitted number with its three uncertainties: sampling, the fit's window and the run's length."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

PARTS = ("value", "error", "window_shift", "drift")


class Variant(NamedTuple):
    """How a fit is made: on the run up to ``end``, in its usual window (0) or the next (±1)."""

    end: float
    window: int = 0


Fit = Callable[[xr.DataArray, Variant], xr.DataArray]


def estimate(samples: xr.DataArray, fit: Fit, end: float | None = None) -> xr.DataArray:
    """Fit the mean over replicas. The result has the dimension ``part``:

    - ``value``;
    - ``error``: its standard error, by the jackknife over replicas; NaN for a single one;
    - ``window_shift``: the most that it moves in a neighbouring window;
    - ``drift``: how far it moves when the run is cut to half its length.

    >>> samples = xr.DataArray([[1.0], [3.0]], dims=("replica", "time"), coords={"time": [1]})
    >>> estimate(samples, lambda mean, _: mean.sum("time")).values.tolist()
    [2.0, 1.0, 0.0, 0.0]
    """
    usual = Variant(float(samples["time"][-1]) if end is None else end)
    count, mean = samples.sizes["replica"], samples.mean("replica")
    value = fit(mean, usual)
    error = xr.full_like(value, np.nan)
    if count > 1:
        left_out = fit((count * mean - samples) / (count - 1), usual)
        error = left_out.std("replica", skipna=False) * np.sqrt(count - 1)
    lower, higher = (abs(fit(mean, usual._replace(window=side)) - value) for side in (-1, 1))
    drift = abs(fit(mean, Variant(usual.end / 2)) - value)
    shift: xr.DataArray = xr.apply_ufunc(np.fmax, lower, higher)
    parts = xr.concat([value, error, shift, drift], "part", coords="minimal")
    return parts.assign_coords(
        part=("part", list(PARTS), {"long_name": "part of an estimate", "units": "1"})
    )


def part(estimates: xr.DataArray, name: str = "value") -> xr.DataArray:
    return estimates.sel(part=name, drop=True)


def as_table(estimates: xr.DataArray, name: str, **beside: xr.DataArray) -> pd.DataFrame:
    """A row for each estimate, with its parts and the arrays ``beside`` it as columns."""
    columns = {name if each == "value" else each: part(estimates, each) for each in PARTS}
    table = xr.Dataset(columns | beside).reset_coords(drop=True)
    return table.to_dataframe().reset_index()
