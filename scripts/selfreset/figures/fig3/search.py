"""Mean first-passage time against density for each scheme, beside the exact extrinsic curve."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import inherit, tabulate
from selfreset.analysis.setting import described
from selfreset.figures.fig3.passage import CAP_TOLERANCE, mean_times, optima
from selfreset.theory.search import capped_mean_time, mean_time, optimal_density

_CURVE_POINTS = 200


def analyse(search: xr.Dataset) -> xr.Dataset:
    target, cap = search.attrs["target"], search.attrs["time_cap"]
    variables = mean_times(search)
    variables |= optima(variables)
    capped = xr.apply_ufunc(capped_mean_time, search["rho"], target, cap, vectorize=True)
    exact = capped.where(search["scheme"] == "extrinsic")
    variables["time_exact"] = described(exact, "exact mean, restricted to the cap", "δ₀²/D")

    best = optimal_density(target)
    span = [best, *search["rho"].to_numpy()[search["rho"] > 0]]
    rho = xr.DataArray(np.geomspace(min(span), max(span), _CURVE_POINTS), dims="curve_rho")
    curve = xr.apply_ufunc(mean_time, rho, target)
    variables["extrinsic_curve"] = described(curve, "exact extrinsic mean time", "δ₀²/D")
    result = inherit(variables, search).assign_coords(curve_rho=described(rho, "density"))
    return result.assign_attrs(extrinsic_rho=best, extrinsic_time=float(mean_time(best, target)))


def summarise(result: xr.Dataset) -> pd.DataFrame:
    columns = ["time", "time_error", "time_exact", "censored_share", "depends_on_cap"]
    note = (
        f"Mean first-passage times in δ₀²/D, restricted to the cap of {result.time_cap:g}. A mean "
        f"depends on the cap if doubling that could raise it by more than {CAP_TOLERANCE:.0%}."
    )
    return tabulate(result[columns], note)
