"""The variance over time, its late level and its growth exponent, beside an exact result."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit
from selfreset.analysis.fitting import as_table, estimate
from selfreset.analysis.growth import growth_exponent
from selfreset.analysis.setting import circumstances, described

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
    attributes = circumstances(study, **expected)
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
