"""How the tail's coefficient grows with the density. No way of counting pairs can change that."""

from contextlib import suppress

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis import tail_fit
from selfreset.analysis.fitting import Variant, as_table, estimate, part
from selfreset.analysis.setting import changes_from_paper, counts, described, run_attributes
from selfreset.errors import InputError
from selfreset.figures.fig2.tails import exact_coefficient
from selfreset.theory import far_tail
from selfreset.theory.mean_field import evolve_profile, stationary_profile
from selfreset.theory.transition import MARGINAL_ALPHA

_STEP, _EVOLVING_STEP = 0.04, 0.1
_LABELS = {
    "coefficient": "fitted coefficient of the tail",
    "over_mean_field": "fitted coefficient over that of the mean field",
    "limit_coefficient": "coefficient of the mean field, extrapolated to infinite distance",
    "limit_error": "uncertainty of that extrapolation",
    "exact_coefficient": "exact limit of the coefficient",
    "power": "power of ϱ by which the fitted coefficient grows",
    "limit_power": "power of ϱ by which the mean field's far coefficient grows",
    "limit_power_error": "uncertainty of that power",
    "exact_power": "power of ϱ by which the exact coefficient grows",
}


def analyse(study: xr.Dataset) -> xr.Dataset:
    shares = counts(study, "tail")
    shares = shares.sel(distance=shares["distance"] > 0)
    rows = [
        _one_kernel(shares.sel(alpha=alpha, drop=True), alpha, not changes_from_paper(study))
        for alpha in study["alpha"].values
    ]
    result = xr.concat(rows, "alpha", data_vars="all")
    result = result.assign_coords(alpha=shares["alpha"], rho=shares["rho"])
    variables = {name: described(result[name], label) for name, label in _LABELS.items()}
    blocks = {"replicas": tail_fit.BLOCKS * study.sizes["replica"]}
    return xr.Dataset(variables, attrs=run_attributes(study) | blocks)


def summarise(result: xr.Dataset) -> pd.DataFrame:
    beside = {
        name: part(result[name]) if "part" in result[name].dims else result[name]
        for name in _LABELS
        if name != "coefficient"
    }
    table = as_table(result["coefficient"], "coefficient", **beside)
    table.attrs["note"] = (
        "The tail's coefficient c is that of the table of tails. Each power is the b in c ∝ ϱ^b, "
        "over all the densities of one α; the paper has ½."
    )
    return table


def _one_kernel(snapshots: xr.DataArray, alpha: float, has_theory: bool) -> xr.Dataset:
    densities = snapshots["rho"].values
    each = [_one_tail(snapshots.sel(rho=rho), alpha, rho, has_theory) for rho in densities]
    found, blocks = xr.concat(each, "rho", data_vars="all"), tail_fit.in_blocks(snapshots)
    logarithm = np.log(found["rho"].where(found["rho"] > 0))
    centred = logarithm - logarithm.mean()
    weights = centred / ((centred**2).sum() or np.nan)

    def power_of(coefficients: xr.DataArray) -> xr.DataArray:
        return (weights * np.log(coefficients)).sum("rho", skipna=False)

    def fit(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        beyond = mean.sel(time=variant.end, drop=True)
        coefficients = [
            tail_fit.coefficient_between(
                tail_fit.window_edges(blocks.sel(rho=rho), variant), beyond.sel(rho=rho), alpha
            )
            for rho in densities
        ]
        return power_of(xr.concat(coefficients, "rho"))

    errors = weights * found["limit_error"] / found["limit_coefficient"]
    return found.assign(
        power=estimate(blocks, fit),
        limit_power=power_of(found["limit_coefficient"]),
        limit_power_error=(errors**2).sum(skipna=False) ** 0.5,
        exact_power=power_of(found["exact_coefficient"]),
    )


def _one_tail(snapshots: xr.DataArray, alpha: float, rho: float, has_theory: bool) -> xr.Dataset:
    blocks, distance = tail_fit.in_blocks(snapshots), snapshots["distance"]
    coefficient = tail_fit.tail_coefficient(blocks, alpha)
    found = dict.fromkeys(("limit_coefficient", "limit_error", "exact_coefficient"), np.nan) | {
        "coefficient": coefficient,
        "over_mean_field": coefficient * np.nan,
    }
    if has_theory:
        with suppress(InputError):  # there is no stationary state, or none that the grid can hold
            profile = stationary_profile(rho, alpha, _STEP)
            expected = distance.copy(data=profile.share_beyond(distance))
            if alpha == MARGINAL_ALPHA:
                expected = _still_filling(snapshots, rho)
            far, error = far_tail.limit(profile, far_tail.local_coefficient(profile, alpha), alpha)
            found |= {
                "over_mean_field": tail_fit.tail_coefficient(blocks, alpha, expected),
                "limit_coefficient": far,
                "limit_error": error,
                "exact_coefficient": exact_coefficient(rho, alpha),
            }
    return xr.Dataset(found)


def _still_filling(snapshots: xr.DataArray, rho: float) -> xr.DataArray:
    """The algebraic tail fills slowly, so the mean field is pooled over the particles' times."""
    like = snapshots.isel(replica=[0]).transpose("replica", "time", "distance")
    profiles = evolve_profile(rho, MARGINAL_ALPHA, like["time"].values, _EVOLVING_STEP)
    shares = [[profile.share_beyond(like["distance"]) for profile in profiles]]
    return tail_fit.in_blocks(like.copy(data=shares)).mean("replica")
