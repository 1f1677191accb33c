"""Mean first-passage times, and the density at which they are least."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from selfreset.analysis.estimates import averaged
from selfreset.analysis.setting import described

Floats = NDArray[np.float64]

# A mean depends on the cap if letting the censored runs go on for as long again could raise it by
# more than this share.
CAP_TOLERANCE = 0.05
# The fit takes the times within this factor of the least one, and at least its neighbours.
WINDOW, WIDE_WINDOW = 1.3, 1.6
_POWER = 2 / 3
_RESAMPLES = 400


class Optimum(NamedTuple):
    """The least mean search time, and the density that gives it."""

    density: float
    time: float


def mean_times(study: xr.Dataset) -> dict[str, xr.DataArray]:
    """The mean restricted to the time cap, the censored share, and whether the cap matters."""
    repeats = [dim for dim in ("replica", "run") if dim in study.dims]
    runs = study[["passage_time", "censored"]].reset_coords(drop=True)
    runs = runs.stack(search=repeats, create_index=False).drop_vars(repeats, errors="ignore")
    runs = runs.rename(search="replica")
    variables = averaged("time", runs["passage_time"], "mean first-passage time", "δ₀²/D")
    censored = runs["censored"].mean("replica")
    at_stake = censored * study.attrs["time_cap"] / variables["time"]
    return variables | {
        "censored_share": described(censored, "share of runs that hit the cap"),
        "depends_on_cap": described(
            1 * (at_stake > CAP_TOLERANCE), "1 if the mean depends on the cap"
        ),
    }


def find_optimum(rho: Floats, time: Floats, window: float = WINDOW) -> Optimum:
    """Fit ln T = a + b ln ϱ + c ϱ^⅔ round the least time; NaN if that lies at an end of the grid.

    The valley is lopsided, which would bias a parabola; the power ⅔ gives the fit the skew that
    the exact extrinsic curve has at its minimum.

    >>> rho = np.array([1.0, 4, 16, 64])
    >>> [round(value, 6) for value in find_optimum(rho, np.exp(0.375 * rho**_POWER - 1.5) / rho)]
    [8.0, 0.125]
    """
    best = int(np.argmin(time)) if rho.size else 0
    if not 0 < best < rho.size - 1 or not np.all(time > 0):
        return Optimum(np.nan, np.nan)
    near = time <= window * time[best]
    near[best - 1 : best + 2] = True
    basis = np.column_stack([np.ones(near.sum()), np.log(rho[near]), rho[near] ** _POWER])
    a, b, c = np.linalg.lstsq(basis, np.log(time[near]))[0]
    density = (-b / c / _POWER) ** (1 / _POWER) if b < 0 < c else np.nan
    if not rho[near][0] <= density <= rho[near][-1]:
        return Optimum(np.nan, np.nan)
    return Optimum(float(density), float(np.exp(a + b * np.log(density) + c * density**_POWER)))


def optima(times: dict[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """The optimum along ``rho`` of each curve of `mean_times`, with errors and its sensitivity."""
    columns = {
        "best_rho": ("optimal density", "1"),
        "least_time": ("least mean time", "δ₀²/D"),
        "best_rho_error": ("standard error of the optimal density", "1"),
        "least_time_error": ("standard error of the least mean time", "δ₀²/D"),
        "best_rho_wide": ("optimal density, from the wide window", "1"),
        "least_time_wide": ("least mean time, from the wide window", "δ₀²/D"),
    }
    time = times["time"]
    found = xr.apply_ufunc(
        _optimum_with_errors,
        time["rho"],
        time,
        times["time_error"],
        input_core_dims=[["rho"]] * 3,
        output_core_dims=[[]] * len(columns),
        vectorize=True,
    )
    variables = {
        name: described(values, *meaning)
        for (name, meaning), values in zip(columns.items(), found, strict=True)
    }
    at_best = times["depends_on_cap"].where(time == time.min("rho")).max("rho")
    return variables | {"least_depends_on_cap": described(at_best, "1 if the cap matters there")}


def _optimum_with_errors(rho: Floats, time: Floats, error: Floats) -> tuple[float, ...]:
    """The errors come from redrawing each mean within its own, the choice of window included."""
    rho, time, error = rho[rho > 0], time[rho > 0], error[rho > 0]
    redrawn = time + error * np.random.default_rng(0).standard_normal((_RESAMPLES, rho.size))
    resampled = np.array([find_optimum(rho, each) for each in redrawn])
    found = resampled[np.isfinite(resampled[:, 0])]
    # A valley that noise often flattens out has no trustworthy error.
    spread = found.std(axis=0, ddof=1) if len(found) > 0.95 * _RESAMPLES else (np.nan, np.nan)
    return (*find_optimum(rho, time), *spread, *find_optimum(rho, time, WIDE_WINDOW))
