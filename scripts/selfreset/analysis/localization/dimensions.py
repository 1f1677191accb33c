"""Extension 2a: the transition at α = 2 in one, two and three dimensions."""

import xarray as xr

from selfreset.analysis.localization import critical
from selfreset.analysis.setting import circumstances, described
from selfreset.theory.transition import MARGINAL_ALPHA, critical_density

summarise = critical.root_table


def analyse(dimensions: xr.Dataset) -> xr.Dataset:
    exact = xr.apply_ufunc(critical_density, dimensions["dim"], vectorize=True)
    variables = {
        "order": critical.order_parameter(dimensions),
        "critical_root": critical.critical_root(dimensions),
        "exact_density": described(exact, "exact critical density"),
        "exact_root": described(exact**0.5, "its square root"),
    }
    return xr.Dataset(variables, attrs=circumstances(dimensions, alpha=MARGINAL_ALPHA))
