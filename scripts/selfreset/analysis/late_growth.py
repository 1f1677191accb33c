"""The growth exponent of the variance at each point of a sweep, and which runs could settle."""

from contextlib import suppress

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, mean_and_error
from selfreset.analysis.fitting import as_table, estimate
from selfreset.analysis.growth import growth_exponent
from selfreset.analysis.setting import changes_from_paper, described, run_attributes
from selfreset.errors import InputError
from selfreset.theory.long_times import follow
from selfreset.theory.transition import MARGINAL_ALPHA, critical_density, settling_time

SETTLING_TIMES = 10  # a run this many settling times long is flat from its first quarter on
_FOLLOWED_FOR = 100  # settling times
_FOLLOWED_UNTIL = 1e15  # where nothing settles
_CONTINUED = {
    "mean_field_variance": ("variance of the mean field at the last time", "δ₀²"),
    "mean_field_exponent": ("growth exponent of the mean field at the last time", "1"),
    "late_time": ("time until which the mean field is followed", "δ₀²/D"),
    "late_exponent": ("growth exponent of the mean field at that time", "1"),
    "late_exponent_drift": ("how far that moves when the time is halved", "1"),
}


def late_growth(study: xr.Dataset, kernel: str = "algebraic") -> xr.Dataset:
    last, error = mean_and_error(study["variance"].isel(time=-1, drop=True))
    variables = {
        "exponent": described(estimate(study["variance"], growth_exponent), "growth exponent γ"),
        "last_variance": described(last, "variance at the last time", "δ₀²"),
        "last_variance_error": described(error, "standard error of that variance", "δ₀²"),
    }
    variables |= averaged("variance", study["variance"], "variance", "δ₀²")
    if "alpha" in study.dims:
        needed = xr.apply_ufunc(settling_time, study["rho"], study["alpha"], vectorize=True)
        long_enough = SETTLING_TIMES * needed <= float(study["time"][-1])
        variables["can_settle"] = described(long_enough, "whether the run is long enough to settle")
    numbers = {"marginal_alpha": MARGINAL_ALPHA, "critical_density": critical_density()}
    return xr.Dataset(variables, attrs=run_attributes(study, kernel=kernel) | numbers)


def continued(study: xr.Dataset, chosen: xr.DataArray) -> dict[str, xr.DataArray]:
    """The mean field of the ``chosen`` runs, at their last time and far beyond; else NaN."""
    last, applies = float(study["time"][-1]), not changes_from_paper(study)

    def one(rho: float, alpha: float, wanted: bool) -> tuple[float, ...]:
        settled = _FOLLOWED_FOR * settling_time(rho, alpha)
        end = max(last, settled if alpha < MARGINAL_ALPHA else _FOLLOWED_UNTIL)
        if wanted and applies:
            with suppress(InputError):  # it would settle later than the solver can follow
                history = follow(rho, alpha, end)
                late, before = history.exponent(end), history.exponent(end / 2)
                now = float(history.variance(last)), history.exponent(last)
                return *now, end, late, abs(late - before)
        return (np.nan,) * len(_CONTINUED)

    found = xr.apply_ufunc(
        one,
        study["rho"],
        study["alpha"],
        chosen,
        output_core_dims=[[]] * len(_CONTINUED),
        vectorize=True,
    )
    labelled = zip(_CONTINUED.items(), found, strict=True)
    return {name: described(values, *label) for (name, label), values in labelled}


def short_range_growth(study: xr.Dataset) -> xr.Dataset:
    return late_growth(study, kernel="exponential")


def growth_table(result: xr.Dataset) -> pd.DataFrame:
    beside = {str(name): each for name, each in result.items() if "time" not in each.dims}
    del beside["exponent"]
    table = as_table(result["exponent"], "growth_exponent", **beside)
    table.attrs["note"] = (
        f"γ in s² ∝ t^γ, from t = {result.duration / 4:g} to {result.duration:g}: 0 for a "
        "bounded variance, 1 for diffusion. Variances are in δ₀²."
    )
    return table
