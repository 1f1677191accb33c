"""The spread of the cloud under Ornstein–Uhlenbeck noise."""

import numpy as np
import xarray as xr

from selfreset.analysis.localization.late_growth import SETTLING_TIMES
from selfreset.analysis.motion.spread import spread, spread_table
from selfreset.analysis.setting import described
from selfreset.theory.particles import coloured_variance, cooperative_variance
from selfreset.theory.transition import MARGINAL_ALPHA, settling_time

summarise = spread_table


def analyse(coloured: xr.Dataset) -> xr.Dataset:
    rho = coloured.attrs["rho"]

    def exact(times: np.ndarray, memory: float) -> np.ndarray:
        return coloured_variance(times, rho, memory) if memory else cooperative_variance(times, rho)

    result = spread(coloured, "correlation_time", exact, noise="coloured")
    white = xr.apply_ufunc(settling_time, rho, result["alpha"], vectorize=True)
    long_enough = SETTLING_TIMES * (white + result["correlation_time"]) <= result.duration
    result["can_settle"] = described(long_enough, "whether the run is long enough to settle")
    return result.assign_attrs(marginal_alpha=MARGINAL_ALPHA)
