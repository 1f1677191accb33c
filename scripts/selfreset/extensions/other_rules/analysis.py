"""Each rule's variance and order parameter against cϱ, where c is its strength."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.fitting import Variant
from selfreset.analysis.growth import late_slope
from selfreset.analysis.setting import changes_from_paper, described, setting
from selfreset.theory import rules
from selfreset.theory.transition import MARGINAL_ALPHA

_CURVE_POINTS = 200
# The averaging starts after this many relaxation times, when 0.25 % of the start is left.
_SETTLING_TIMES = 6


def stationary_variance(study: xr.Dataset) -> xr.Dataset:
    """At α = 0, over the last half of the run, for a sweep over rules or over partition noise."""
    fixed, end = setting(study), float(study["time"][-1])
    late = study["variance"].sel(time=slice(end / 2, None)).mean("time")
    strength = _strength(study)
    noise = (
        study["partition_noise"] if "partition_noise" in study.dims else fixed["partition_noise"]
    )
    scaled = strength * study["rho"]
    curve = _curve(scaled, np.geomspace)
    variables = averaged("variance", late, "late variance", "δ₀²") | {
        "strength": described(strength, "strength c of the rule"),
        "scaled_density": described(scaled, "scaled density cϱ"),
        "settled": described(
            scaled / 4 * end / 2 >= _SETTLING_TIMES, "whether the run has settled"
        ),
        "variance_exact": described(
            (8 + 2 * study["rho"] * noise**2) / scaled.where(scaled > 0),
            "exact stationary variance",
            "δ₀²",
        ),
        "exact_curve": described(
            8 / curve + 2 * noise**2 / strength.max(), "the same, against cϱ", "δ₀²"
        ),
    }
    changes = changes_from_paper(study, alpha=0)
    return inherit(variables, study).assign_attrs(
        departures=changes, replicas=study.sizes["replica"]
    )


def transition(study: xr.Dataset) -> xr.Dataset:
    """At α = 2: the order parameter (ds²/dt)/2 over the last half of the run, and the last s²."""
    end, strength = float(study["time"][-1]), _strength(study)
    scaled = strength * study["rho"]
    curve = _curve(scaled, np.linspace)
    variables = (
        averaged("order", late_slope(study["variance"], Variant(end)) / 2, "order parameter")
        | averaged("variance", study["variance"].isel(time=-1, drop=True), "last variance", "δ₀²")
        | {
            "strength": described(strength, "strength c of the rule"),
            "scaled_density": described(scaled, "scaled density cϱ"),
            "order_exact": described(
                scaled.copy(data=rules.order_parameter(scaled, 1)), "its late limit"
            ),
            "exact_curve": described(
                curve.copy(data=rules.order_parameter(curve, 1)), "the same, against cϱ"
            ),
        }
    )
    changes = changes_from_paper(study, alpha=MARGINAL_ALPHA)
    return inherit(variables, study).assign_attrs(
        departures=changes, replicas=study.sizes["replica"], duration=end
    )


def _strength(study: xr.Dataset) -> xr.DataArray:
    fixed = setting(study)
    names = study["rule"] if "rule" in study.dims else xr.DataArray(fixed["rule"])
    return xr.apply_ufunc(rules.strength, names, fixed["fraction"], fixed["n"], vectorize=True)


def _curve(scaled: xr.DataArray, spacing: Any) -> xr.DataArray:
    """A fine grid of cϱ over all but the vanishing values that copying has."""
    top = max(float(scaled.max()), 1.0)
    bottom = (
        float(scaled.where(scaled > top / 1000, top / 2).min()) if spacing is np.geomspace else 0
    )
    values = spacing(bottom / 1.2, top * 1.05, _CURVE_POINTS)
    labels = {"long_name": "scaled density cϱ", "units": "1"}
    return xr.DataArray(values, {"curve": ("curve", values, labels)})


def table(result: xr.Dataset) -> pd.DataFrame:
    note = "Variances are in δ₀², with standard errors over replicas. For the midpoint, c is 1."
    return tabulate(result.drop_dims("curve"), note)
