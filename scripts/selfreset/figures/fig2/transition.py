"""Fig. 2d: the order parameter against the density at α = 2."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis import order_parameter as critical
from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.fitting import as_table, part
from selfreset.analysis.setting import changes_from_paper, described, setting
from selfreset.theory import transition as exact
from selfreset.theory.long_times import follow

LATE_TIME = 1e6
_LATE_DENSITIES = np.linspace(7, 8.8, 7)


def analyse(transition: xr.Dataset) -> xr.Dataset:
    variance, error = mean_and_error(transition["variance"])
    order, dim = critical.order_parameter(transition), setting(transition)["dim"]
    limit = order["rho"].copy(data=exact.order_parameter(order["rho"], dim))
    mean_field, twin_root = limit * np.nan, xr.DataArray(np.nan)
    if not changes_from_paper(transition):
        twin = critical.mean_field_twin(transition)
        mean_field = part(critical.order_parameter(twin))
        twin_root = part(critical.finite_variance_root(twin))

    attrs = critical.transition_attributes(transition)
    top = 1.03 * float(transition["rho"].max()) ** 0.5
    roots = np.unique(np.append(np.linspace(0, top, 101), min(top, attrs["exact_root"])))
    root = described(xr.DataArray(roots, dims="root"), "√ϱ")
    line = root.copy(data=exact.order_parameter(roots**2, dim)).assign_coords(root=root)
    applies = not changes_from_paper(transition, alpha=exact.MARGINAL_ALPHA, dim=dim)
    variables = {
        "variance": described(variance, "variance", "δ₀²"),
        "variance_error": described(error, "standard error of the variance", "δ₀²"),
        "order": order,
        "mean_field_order": described(
            mean_field, "order parameter of the mean field, at that time"
        ),
        "exact_order": described(limit.where(applies), "order parameter at infinite time"),
        "exact_line": described(line.where(applies), "order parameter at infinite time"),
        "critical_root": critical.critical_root(transition),
        "limit_root": critical.limit_root(transition),
        "finite_variance_root": critical.finite_variance_root(transition),
        "mean_field_finite_root": described(twin_root, "that √ϱ for the mean field, at that time"),
        "exponent": critical.variance_exponent(transition),
        "late_order": _late_order(),
    }
    attrs["late_time"] = LATE_TIME
    attrs["exact_finite_variance_root"] = exact.finite_variance_density() ** 0.5
    return xr.Dataset(variables, attrs=attrs)


def _late_order() -> xr.DataArray:
    """The mean field across the transition, long after particles would have had to stop."""
    densities = described(xr.DataArray(_LATE_DENSITIES, dims="late_rho"), "density ϱ")
    histories = (follow(rho, exact.MARGINAL_ALPHA, LATE_TIME) for rho in _LATE_DENSITIES)
    order = densities.copy(data=[each.order_parameter(LATE_TIME) for each in histories])
    return described(order.assign_coords(late_rho=densities), "late order parameter, mean field")


def summarise(result: xr.Dataset) -> pd.DataFrame:
    table = as_table(
        result["order"],
        "order_parameter",
        mean_field=result["mean_field_order"],
        exact_limit=result["exact_order"],
        last_variance=result["variance"].isel(time=-1),
        last_variance_error=result["variance_error"].isel(time=-1),
        growth_exponent=part(result["exponent"]),
    )
    table.attrs["note"] = (
        f"The order parameter is (ds²/dt)/2d from t = {result.duration / 2:g} to "
        f"{result.duration:g}; the mean field's, on a coarse grid, is over the same span. "
        "Variances are in δ₀²."
    )
    return table
