"""Is the variance bounded in sparse clouds? The mean field carries on where particles cannot."""

import xarray as xr

from selfreset.analysis.late_growth import continued, late_growth


def analyse(study: xr.Dataset) -> xr.Dataset:
    result = late_growth(study)
    unsettled = (result["alpha"] < result.marginal_alpha) & ~result["can_settle"]
    return result.assign(continued(study, unsettled))
