"""Mean first-passage time and resets against density for each scheme, beside theory."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import inherit, tabulate, with_error
from selfreset.analysis.passage import CAP_TOLERANCE, mean_times, optima
from selfreset.analysis.setting import changes_from_paper, described
from selfreset.theory.particles import extrinsic_rate
from selfreset.theory.search import (
    capped_mean_time,
    mean_time,
    mean_time_for_resets,
    optimal_density,
)
from selfreset.theory.search_mean_field import mean_field_time

_CURVE_POINTS = 200


def analyse(search: xr.Dataset) -> xr.Dataset:
    target, cap = search.attrs["target"], search.attrs["time_cap"]
    variables = mean_times(search)
    variables |= optima(variables) | at_equal_resets(search, variables)
    capped = xr.apply_ufunc(capped_mean_time, search["rho"], target, cap, vectorize=True)
    exact = capped.where(search["scheme"] == "extrinsic")
    variables["time_exact"] = described(exact, "exact mean, restricted to the cap", "δ₀²/D")

    best = optimal_density(target)
    span = [best, *search["rho"].to_numpy()[search["rho"] > 0]]
    rho = xr.DataArray(np.geomspace(min(span), max(span), _CURVE_POINTS), dims="curve_rho")
    curve = xr.apply_ufunc(mean_time, rho, target)
    variables["extrinsic_curve"] = described(curve, "exact extrinsic mean time", "δ₀²/D")
    for name, densities in (("mean_field_curve", rho), ("time_mean_field", search["rho"])):
        variables[name] = described(_mean_field(search, densities), "mean time at large N", "δ₀²/D")
    variables["time_mean_field"] = variables["time_mean_field"].where(
        search["scheme"] == "cooperative"
    )
    for theory in ("extrinsic", "mean_field"):
        variables[f"{theory}_resets"] = resets_along(variables[f"{theory}_curve"], rho)
    result = inherit(variables, search).assign_coords(curve_rho=described(rho, "density"))
    least = float(mean_time(best, target))
    return result.assign_attrs(
        extrinsic_rho=best, extrinsic_time=least, extrinsic_count=extrinsic_rate(best) * least
    )


def _mean_field(search: xr.Dataset, rho: xr.DataArray) -> xr.DataArray:
    """NaN unless the kernel is that of α = 0, for which alone it is solved."""
    if changes_from_paper(search, alpha=0):
        return rho * np.nan
    return xr.apply_ufunc(mean_field_time, rho, search.attrs["target"])


def summarise(result: xr.Dataset) -> pd.DataFrame:
    columns = ["time", "time_error", "time_exact", "censored_share", "depends_on_cap"]
    columns += ["time_mean_field", "resets", "resets_error", "time_ratio", "time_ratio_error"]
    note = (
        f"Mean first-passage times in δ₀²/D, restricted to the cap of {result.time_cap:g}. A mean "
        f"depends on the cap if doubling that could raise it by more than {CAP_TOLERANCE:.0%}. "
        "The mean field is the limit of large N, with no cap. Resets are those of the marked "
        "particle in a mean search. The time ratio compares with the exact extrinsic search that "
        "takes as many resets."
    )
    return tabulate(result[columns], note)


def reset_rate(study: xr.Dataset) -> xr.DataArray:
    """The marked particle's rate of resets; NaN where it depends on the others' positions."""
    rate, scheme = extrinsic_rate(1) * study["rho"], study["scheme"]
    partners = np.nan if changes_from_paper(study, alpha=0) else 1 - 1 / study.attrs["n"]
    return rate * xr.where(scheme == "cooperative", partners, scheme == "extrinsic")


def at_equal_resets(study: xr.Dataset, times: dict[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """At a constant rate, the mean number of resets is that rate times the mean time (Wald)."""
    time, error, rate = times["time"], times["time_error"], reset_rate(study)

    def ratio(mean: xr.DataArray) -> xr.DataArray:
        resets = (rate * mean).where(rate * mean > 0)
        return mean / xr.apply_ufunc(mean_time_for_resets, resets, study.attrs["target"])

    # The count is worked out from the time, so one error moves both.
    ratio_error = ratio(time + error) - ratio(time)
    meaning = "mean time over that of an extrinsic search with as many resets"
    return {
        **with_error("resets", time * rate, error * rate, "mean number of resets in a search"),
        **with_error("time_ratio", ratio(time), ratio_error, meaning),
    }


def resets_along(curve: xr.DataArray, rho: xr.DataArray) -> xr.DataArray:
    """For a curve of mean times whose rate of resets is ϱ/2."""
    return described(curve * extrinsic_rate(1) * rho, f"mean number of resets: {curve.long_name}")
