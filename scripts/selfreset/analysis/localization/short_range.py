"""Whether the variance stays bounded under an exponential kernel."""

import xarray as xr

from selfreset.analysis.localization.late_growth import growth_table, late_growth

summarise = growth_table


def analyse(short_range: xr.Dataset) -> xr.Dataset:
    return late_growth(short_range, kernel="exponential")
