"""The growth exponent of the variance at each point of a sweep, and which runs could settle."""

import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.fitting import as_table, estimate
from selfreset.analysis.growth import growth_exponent
from selfreset.analysis.setting import described, run_attributes
from selfreset.theory.transition import MARGINAL_ALPHA, critical_density, settling_time

SETTLING_TIMES = 10  # a run this many settling times long is flat from its first quarter on


def late_growth(study: xr.Dataset, kernel: str = "algebraic") -> xr.Dataset:
    last, error = mean_and_error(study["variance"].isel(time=-1, drop=True))
    variables = {
        "exponent": described(estimate(study["variance"], growth_exponent), "growth exponent γ"),
        "last_variance": described(last, "variance at the last time", "δ₀²"),
        "last_variance_error": described(error, "standard error of that variance", "δ₀²"),
    }
    if "alpha" in study.dims:
        needed = xr.apply_ufunc(settling_time, study["rho"], study["alpha"], vectorize=True)
        long_enough = SETTLING_TIMES * needed <= float(study["time"][-1])
        variables["can_settle"] = described(long_enough, "whether the run is long enough to settle")
    numbers = {"marginal_alpha": MARGINAL_ALPHA, "critical_density": critical_density()}
    return xr.Dataset(variables, attrs=run_attributes(study, kernel=kernel) | numbers)


def short_range_growth(study: xr.Dataset) -> xr.Dataset:
    return late_growth(study, kernel="exponential")


def growth_table(result: xr.Dataset) -> pd.DataFrame:
    beside = {str(name): values for name, values in result.items() if name != "exponent"}
    table = as_table(result["exponent"], "growth_exponent", **beside)
    table.attrs["note"] = (
        f"γ in s² ∝ t^γ, from t = {result.duration / 4:g} to {result.duration:g}: 0 for a "
        "bounded variance, 1 for diffusion. Variances are in δ₀²."
    )
    return table
