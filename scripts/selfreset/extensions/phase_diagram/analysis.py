"""The growth exponent over α and ϱ, and the vapour that dense clouds shed for α > 2."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.analysis.estimates import averaged
from selfreset.analysis.fitting import as_table, estimate, part
from selfreset.analysis.growth import GROWING_ABOVE, growth_exponent
from selfreset.analysis.late_growth import continued, late_growth
from selfreset.analysis.setting import changes_from_paper, described, run_attributes, setting
from selfreset.theory.long_times import follow
from selfreset.theory.transition import MARGINAL_ALPHA, VAPOUR_EXPONENT


def phases(study: xr.Dataset) -> xr.Dataset:
    result = late_growth(study)
    beyond = (result["alpha"] > MARGINAL_ALPHA) & (result["rho"] > 0)
    result = result.assign(continued(study, beyond))
    exponent, error = (part(result["exponent"], name) for name in ("value", "error"))
    seeming = (exponent < GROWING_ABOVE) & (result["late_exponent"] > GROWING_ABOVE)
    fast = beyond & (exponent - errors_for(result.replicas) * error > 1)
    return result.assign(
        looks_localized=described(seeming, "whether the run looks localized, but spreads later"),
        above_one=described(fast, "whether the exponent is significantly above 1"),
    )


def vapour(study: xr.Dataset) -> xr.Dataset:
    """The core settles within a few resets, so variance after the first time is the vapour's."""
    given = setting(study)
    later = study["variance"].sel(time=study["time"] > 0)
    added = later - later.isel(time=0, drop=True)
    twin = added.isel(replica=[0]) * np.nan
    if not changes_from_paper(study):
        history = follow(given["rho"], given["alpha"], float(study["time"][-1]))
        variance = history.variance(later["time"])
        twin = twin.fillna(later["time"].copy(data=variance - variance[0]))
    variables = averaged("added", added, "variance added since the first time", "δ₀²") | {
        "exponent": described(estimate(added, growth_exponent), "growth exponent of that variance"),
        "mean_field": described(twin.mean("replica"), "that variance in the mean field", "δ₀²"),
        "mean_field_exponent": described(part(estimate(twin, growth_exponent)), "its exponent"),
    }
    numbers = {"alpha": given["alpha"], "exact_exponent": VAPOUR_EXPONENT}
    return xr.Dataset(variables, attrs=run_attributes(study) | numbers)


def vapour_table(result: xr.Dataset) -> pd.DataFrame:
    exponent = result["exponent"].expand_dims(rho=[result.rho])
    table = as_table(exponent, "growth_exponent", mean_field=result["mean_field_exponent"])
    table.attrs["note"] = (
        f"The power of time by which a cloud at α = {result.alpha:g} adds variance to that of its "
        f"core, from t = {result.duration / 4:g} to {result.duration:g}. A vapour gives 3/2."
    )
    return table
