"""The spread of a cloud under coloured noise and in a trap, beside the exact results."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit
from selfreset.analysis.fitting import as_table, estimate
from selfreset.analysis.growth import growth_exponent
from selfreset.analysis.late_growth import SETTLING_TIMES
from selfreset.analysis.setting import described, run_attributes
from selfreset.theory.particles import coloured_variance, cooperative_variance
from selfreset.theory.transition import MARGINAL_ALPHA, settling_time

_CURVE_POINTS = 100


def spread(
    study: xr.Dataset, swept: str, exact: Callable[[np.ndarray, float], np.ndarray], **expected: str
) -> xr.Dataset:
    """``exact(times, value of swept)`` holds at α = 0, if the study is otherwise as expected."""
    study = study.sel(time=study["time"] > 0)
    late = study["variance"].sel(time=slice(float(study["time"][-1]) / 2, None))
    variables = (
        averaged("variance", study["variance"], "variance", "δ₀²")
        | averaged("level", late.mean("time"), "variance over the last half of the run", "δ₀²")
        | {"exponent": described(estimate(study["variance"], growth_exponent), "growth exponent γ")}
    )
    attributes = run_attributes(study, **expected)
    solvable = xr.DataArray(not attributes["departures"])

    values, times = study[swept].to_numpy(), study["time"].to_numpy()
    course = xr.DataArray([exact(times, value) for value in values], dims=(swept, "time"))
    course = course.assign_coords(time=study["time"]).where(solvable & (study["alpha"] == 0))
    variables["variance_exact"] = described(course, "exact variance", "δ₀²")
    level = course.sel(time=late["time"]).mean("time")
    variables["level_exact"] = described(level, "exact variance over the last half", "δ₀²")

    positive = values[values > 0] if values.any() else np.ones(1)
    fine = xr.DataArray(np.geomspace(positive[0], positive[-1], _CURVE_POINTS), dims="curve")
    curve = xr.DataArray([exact(np.array(np.inf), value) for value in fine.values], dims="curve")
    variables["stationary"] = described(curve.where(solvable), "exact limit at α = 0", "δ₀²")
    result = inherit(variables, study).assign_attrs(attributes)
    return result.assign_coords(curve=("curve", fine.values, study[swept].attrs))


def spread_table(result: xr.Dataset) -> pd.DataFrame:
    beside = {name: result[name] for name in ("level", "level_error", "level_exact")}
    table = as_table(result["exponent"], "growth_exponent", **beside)
    table.attrs["note"] = (
        f"The level is the variance in δ₀² from t = {result.duration / 2:g} to "
        f"{result.duration:g}. The growth exponent is 0 for a bounded variance, 1 for diffusion."
    )
    return table


def coloured_spread(coloured: xr.Dataset) -> xr.Dataset:
    rho = coloured.attrs["rho"]

    def exact(times: np.ndarray, memory: float) -> np.ndarray:
        return coloured_variance(times, rho, memory) if memory else cooperative_variance(times, rho)

    result = spread(coloured, "correlation_time", exact, noise="coloured")
    white = xr.apply_ufunc(settling_time, rho, result["alpha"], vectorize=True)
    long_enough = SETTLING_TIMES * (white + result["correlation_time"]) <= result.duration
    result["can_settle"] = described(long_enough, "whether the run is long enough to settle")
    return result.assign_attrs(marginal_alpha=MARGINAL_ALPHA)


def trapped_spread(trapped: xr.Dataset) -> xr.Dataset:
    def exact(times: np.ndarray, trap: float) -> np.ndarray:
        return cooperative_variance(times, trapped.attrs["rho"], trap=trap)

    def without_resets(trap: float) -> np.ndarray:
        return cooperative_variance(np.inf, rho=0, trap=trap)

    result = spread(trapped, "trap", exact)
    for name, dim in (("free_level", "trap"), ("free_stationary", "curve")):
        free = xr.apply_ufunc(without_resets, result[dim], vectorize=True)
        result[name] = described(free, "stationary variance without resets", "δ₀²")
    return result
