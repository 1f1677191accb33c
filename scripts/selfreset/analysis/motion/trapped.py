"""The spread of the cloud in a harmonic trap, with resets and without."""

import numpy as np
import xarray as xr

from selfreset.analysis.motion.spread import spread, spread_table
from selfreset.analysis.setting import described
from selfreset.theory.particles import cooperative_variance

summarise = spread_table


def analyse(trapped: xr.Dataset) -> xr.Dataset:
    def exact(times: np.ndarray, trap: float) -> np.ndarray:
        return cooperative_variance(times, trapped.attrs["rho"], trap=trap)

    def without_resets(trap: float) -> np.ndarray:
        return cooperative_variance(np.inf, rho=0, trap=trap)

    result = spread(trapped, "trap", exact)
    for name, dim in (("free_level", "trap"), ("free_stationary", "curve")):
        free = xr.apply_ufunc(without_resets, result[dim], vectorize=True)
        result[name] = described(free, "stationary variance without resets", "δ₀²")
    return result
