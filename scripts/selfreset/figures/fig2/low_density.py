"""Is the variance bounded in sparse clouds? The mean field carries on where particles cannot."""

import numpy as np
import xarray as xr

from selfreset.analysis.estimates import averaged
from selfreset.analysis.late_growth import continued, late_growth
from selfreset.theory.long_times import follow


def analyse(study: xr.Dataset) -> xr.Dataset:
    result = late_growth(study)
    unsettled = (result["alpha"] < result.marginal_alpha) & ~result["can_settle"]
    result = result.assign(continued(study, unsettled))
    late = study["variance"].sel(time=slice(result.duration / 4, None))

    def mean_field(rho: float, alpha: float, end: float) -> float:
        if np.isnan(end):
            return np.nan
        return float(follow(rho, alpha, end).variance(late["time"]).mean())

    expected = xr.apply_ufunc(
        mean_field, study["rho"], study["alpha"], result["late_time"], vectorize=True
    )
    meaning = "variance over the mean field's, from a quarter of the run on"
    return result.assign(averaged("over_mean_field", late.mean("time") / expected, meaning))
