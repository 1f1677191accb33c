"""The order parameter at α = 2, and the two densities at which the variance changes its ways."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.fitting import Fit, Variant, as_table, estimate, part
from selfreset.analysis.growth import growth_exponent, increase, late_slope, limit_slope
from selfreset.analysis.setting import described, run_attributes, setting
from selfreset.theory import paper
from selfreset.theory.mean_field import evolve_profile
from selfreset.theory.particles import Floats
from selfreset.theory.transition import MARGINAL_ALPHA, critical_density

# Below this value, a run of finite length rounds the order parameter off.
FITTED_ABOVE = 0.25
_COARSE_STEP = 0.1  # the mean field's order parameter is then good to about 0.005


def order_parameter(study: xr.Dataset) -> xr.DataArray:
    """(ds²/dt)/2d at late times: 1 for free particles, 0 for a localized cloud."""
    return described(estimate(_per_free_slope(study), late_slope), "order parameter")


def variance_exponent(study: xr.Dataset) -> xr.DataArray:
    return described(estimate(study["variance"], growth_exponent), "growth exponent γ")


def critical_root(study: xr.Dataset, end: float | None = None) -> xr.DataArray:
    """√ϱ at which the line 1 − ϱ/ϱc, fitted to the order parameter, reaches zero.

    The fit takes the densities up to the first whose order parameter is below 0.25; the
    neighbouring windows halve and double that level. Free particles fix the intercept.
    """
    return described(_root(study, late_slope, end), "√ϱ at which the order parameter vanishes")


def limit_root(study: xr.Dataset) -> xr.DataArray:
    """`critical_root`, with the order parameter extrapolated to infinite time.

    The order parameter exceeds its limit in proportion to ⟨K⟩. In a cloud of width √t that falls
    like t^(−½) for pairs in 1D, and like 1/t in more dimensions or larger groups. Near the
    transition it falls more slowly, so the window shift also holds the change from a power that is
    a third smaller.
    """
    partners = study.coords.get("group", 2) - 1
    power = np.minimum(_dimensions(study) * partners, 2) / 2
    usual, slower = (
        _root(study, partial(limit_slope, power=each)) for each in (power, power * 2 / 3)
    )
    usual.loc[{"part": "window_shift"}] += abs(part(slower) - part(usual))
    return described(usual, "√ϱ at which the order parameter vanishes, at infinite time")


def _root(study: xr.Dataset, slope: Fit, end: float | None = None) -> xr.DataArray:
    samples = _per_free_slope(study)

    def fit(variance: xr.DataArray, variant: Variant) -> xr.DataArray:
        level = FITTED_ABOVE * 2.0**variant.window
        inside = (late_slope(samples.mean("replica"), variant) > level).cumprod("rho")
        rho = study["rho"] * inside
        fall = (rho * (1 - slope(variance, variant))).sum("rho")
        return ((rho**2).sum("rho") / fall.where((fall > 0) & (inside.sum("rho") > 1))) ** 0.5

    return estimate(samples, fit, end)


def finite_variance_root(study: xr.Dataset) -> xr.DataArray:
    """√ϱ above which the variance converges, in that each fourfold of time adds less than the last.

    The last two fourfolds of the run are compared; the neighbouring windows use 3 and 5.
    """

    def fit(variance: xr.DataArray, variant: Variant) -> xr.DataArray:
        factor = 4 + variant.window
        middle = variant.end / factor
        gain = increase(variance, middle, variant.end) / increase(variance, middle / factor, middle)
        return xr.apply_ufunc(
            _first_zero,
            study["rho"] ** 0.5,
            gain - 1,
            input_core_dims=[["rho"]] * 2,
            vectorize=True,
        )

    return described(estimate(study["variance"], fit), "√ϱ above which the variance is finite")


def mean_field_twin(study: xr.Dataset, step: float = _COARSE_STEP) -> xr.Dataset:
    """The same sweep over ϱ at infinite N, as a study with one replica."""
    alpha, times = setting(study)["alpha"], study["time"].values
    variance = [
        [profile.variance for profile in evolve_profile(rho, alpha, times, step)]
        for rho in study["rho"].values
    ]
    return xr.Dataset(
        {"variance": (("replica", "rho", "time"), [variance])},
        coords={"rho": study["rho"].values, "time": times},
        attrs=study.attrs,
    )


def transition_attributes(study: xr.Dataset) -> dict[str, Any]:
    """The study's attributes, with the exact critical √ϱ and the paper's."""
    return run_attributes(study, alpha=MARGINAL_ALPHA) | {
        "exact_root": critical_density(setting(study)["dim"]) ** 0.5,
        "paper_root": paper.critical_density() ** 0.5,
    }


def root_table(result: xr.Dataset) -> pd.DataFrame:
    beside = {name: result[name] for name in ("mean_field_root", "exact_root") if name in result}
    if "limit_root" in result:
        beside["limit_root"] = part(result["limit_root"])
    table = as_table(result["critical_root"], "critical_root", **beside)
    table.attrs["note"] = "√ϱ at which the order parameter, extrapolated linearly in ϱ, vanishes."
    return table


def _per_free_slope(study: xr.Dataset) -> xr.DataArray:
    return study["variance"] / (2 * _dimensions(study))


def _dimensions(study: xr.Dataset) -> Any:
    return study["dim"] if "dim" in study.dims else study.attrs["dim"]


def _first_zero(points: Floats, values: Floats) -> float:
    """Where ``values`` first fall through zero, by linear interpolation."""
    first = int(np.argmax(values <= 0))
    if first == 0:
        return np.nan
    return float(np.interp(0, values[[first, first - 1]], points[[first, first - 1]]))
