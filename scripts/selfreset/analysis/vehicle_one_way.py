"""The free fleet's spread when it obeys one-way rules."""

import xarray as xr

from selfreset.analysis import vehicle_spread
from selfreset.analysis.vehicle_spread import summarise as summarise


def analyse(fleet_one_way: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    return vehicle_spread.analyse(fleet_one_way, streets).drop_dims(
        ["junction", "street", "vertex"]
    )
