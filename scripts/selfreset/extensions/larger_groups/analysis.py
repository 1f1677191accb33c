"""The stationary cloud at α = 0 and the transition at α = 2, against the size k of a group."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis import order_parameter as critical
from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.fitting import as_table, part
from selfreset.analysis.setting import counts, described, run_attributes
from selfreset.theory import groups
from selfreset.theory.stationary import cooperative_density
from selfreset.theory.transition import MARGINAL_ALPHA

_CURVE_POINTS = 100
# The averaging starts after this many relaxation times, when 0.25 % of the start is left.
_SETTLING_TIMES = 6


def shape(study: xr.Dataset) -> xr.Dataset:
    """Averaged over the last half of the run."""
    rho, end, sizes, curve = study.rho, float(study["time"][-1]), study["group"], _curve(study)
    late = study.sel(time=slice(end / 2, None)).mean("time", keep_attrs=True)
    exact_profile = xr.DataArray(
        [cooperative_density(study["bin"].values, rho, k) for k in sizes.values],
        {"group": sizes, "bin": study["bin"]},
    )
    variables = (
        averaged("variance", late["variance"], "late variance", "δ₀²")
        | averaged("kurtosis", late["kurtosis"], "late excess kurtosis")
        | averaged("profile", counts(late, "histogram") / late["bin_width"], "density", "1/δ₀")
        | {"profile_exact": described(exact_profile, "exact density at large N", "1/δ₀")}
    )
    for suffix, k in (("exact", sizes), ("curve", curve)):
        variance = k.copy(data=groups.stationary_variance(rho, k.values))
        variables[f"variance_{suffix}"] = described(variance, "exact stationary variance", "δ₀²")
        kurtosis = k.copy(data=groups.stationary_kurtosis(k.values))
        variables[f"kurtosis_{suffix}"] = described(kurtosis, "exact excess kurtosis at large N")
    settled = rho / 4 * end / 2 >= _SETTLING_TIMES  # pairs are the slowest
    return inherit(variables, study).assign_attrs(
        run_attributes(study, alpha=0), settled=int(settled)
    )


def transition(study: xr.Dataset) -> xr.Dataset:
    root = critical.limit_root(study)
    density = root * part(root) * xr.where(root["part"] == "value", 1, 2)
    variables = {
        "order": critical.order_parameter(study),
        "exponent": critical.variance_exponent(study),
        "critical_density": described(density, "critical density, at infinite time"),
    }
    for suffix, k in (("exact", study["group"]), ("curve", _curve(study))):
        exact = k.copy(data=groups.critical_density(k.values))
        variables[f"critical_{suffix}"] = described(exact, "exact critical density")
    return xr.Dataset(variables, attrs=run_attributes(study, alpha=MARGINAL_ALPHA))


def _curve(study: xr.Dataset) -> xr.DataArray:
    sizes = np.geomspace(2, float(study["group"].max()) * 1.1, _CURVE_POINTS)
    return xr.DataArray(sizes, {"curve": ("curve", sizes, study["group"].attrs)})


def shape_table(result: xr.Dataset) -> pd.DataFrame:
    note = "Variances are in δ₀². Errors are standard errors over replicas."
    return tabulate(result.drop_dims(["bin", "curve"]), note)


def transition_table(result: xr.Dataset) -> pd.DataFrame:
    table = as_table(result["critical_density"], "critical_density", exact=result["critical_exact"])
    table.attrs["note"] = "ϱ at which the order parameter, extrapolated in time and in ϱ, vanishes."
    return table
