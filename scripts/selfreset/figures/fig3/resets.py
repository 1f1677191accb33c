"""How many resets a search takes, and the extrinsic search that takes as many."""

import numpy as np
import xarray as xr

from selfreset.analysis.estimates import with_error
from selfreset.analysis.setting import changes_from_paper, described
from selfreset.theory.particles import extrinsic_rate
from selfreset.theory.search import mean_time_for_resets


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
