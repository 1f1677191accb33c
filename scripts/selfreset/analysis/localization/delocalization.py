"""Whether the variance keeps growing for α > 2, even at a density that localizes α = 2."""

import xarray as xr

from selfreset.analysis.localization.late_growth import growth_table, late_growth

summarise = growth_table


def analyse(delocalization: xr.Dataset) -> xr.Dataset:
    return late_growth(delocalization)
