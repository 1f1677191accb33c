"""The best density and time of a search along one more parameter, beside the extrinsic ones."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import inherit, tabulate, with_error
from selfreset.analysis.passage import WIDE_WINDOW, WINDOW, mean_times, optima
from selfreset.analysis.setting import changes_from_paper, described
from selfreset.theory.search import mean_time, optimal_density


def best_search(study: xr.Dataset) -> xr.Dataset:
    variables = mean_times(study)
    variables |= optima(variables)
    (swept,) = variables["least_time"].dims
    target = (
        study["target"] if swept == "target" else xr.full_like(study[swept], study.target, float)
    )
    rho = xr.apply_ufunc(optimal_density, target, vectorize=True)
    time = xr.apply_ufunc(mean_time, rho, target, vectorize=True)
    variables["extrinsic_rho"] = described(rho, "exact optimal extrinsic density")
    variables["extrinsic_time"] = described(time, "exact least extrinsic time", "δ₀²/D")
    ratio, error = (variables[name] / time for name in ("least_time", "least_time_error"))
    variables |= with_error("ratio", ratio, error, "least time over the extrinsic one")
    crossing, crossing_error = break_even(study[swept].values, ratio.values, error.values)
    return inherit(variables, study).assign_attrs(
        along=swept,
        break_even=crossing,
        break_even_error=crossing_error,
        departures=changes_from_paper(study),
    )


def break_even(values: np.ndarray, ratio: np.ndarray, error: np.ndarray) -> tuple[float, float]:
    """Where the ratio first crosses 1, and the sampling error of that; NaN if it does not.

    Positive values are interpolated on a log scale.

    >>> round(break_even(np.array([10, 1000]), np.array([1.1, 0.9]), np.zeros(2))[0], 6)
    100.0
    """
    crossings = np.flatnonzero((ratio[:-1] - 1) * (ratio[1:] - 1) < 0)
    if not crossings.size:
        return np.nan, np.nan
    pair = slice(crossings[0], crossings[0] + 2)
    (low, high), (before, after) = values[pair], ratio[pair]
    share = (1 - before) / (after - before)
    share_error = np.hypot(*(error[pair] * [1 - share, share])) / abs(after - before)
    if low <= 0:
        return float(low + share * (high - low)), float(share_error * (high - low))
    crossing = low * (high / low) ** share
    return float(crossing), float(crossing * share_error * np.log(high / low))


def best_search_table(result: xr.Dataset) -> pd.DataFrame:
    note = (
        f"Times are in δ₀²/D, restricted to the cap of {result.time_cap:g}. Each optimum is fitted "
        f"to the means within a factor {WINDOW} of the least (wide: {WIDE_WINDOW}), and is "
        "missing if the swept densities do not bracket it."
    )
    return tabulate(result.drop_dims("rho"), note)
