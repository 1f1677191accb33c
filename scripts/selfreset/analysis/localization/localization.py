"""Whether the variance stays bounded, on a grid of α and ϱ whose runs can settle."""

import xarray as xr

from selfreset.analysis.localization.late_growth import growth_table, late_growth

summarise = growth_table


def analyse(localization: xr.Dataset) -> xr.Dataset:
    return late_growth(localization)
