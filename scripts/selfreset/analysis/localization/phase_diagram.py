"""Extension 1: the growth of the variance over the plane of α and ϱ."""

import xarray as xr

from selfreset.analysis.localization.late_growth import growth_table, late_growth

summarise = growth_table


def analyse(phase_diagram: xr.Dataset) -> xr.Dataset:
    return late_growth(phase_diagram)
