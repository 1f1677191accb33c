"""The free fleet's spread when it obeys one-way rules."""

import xarray as xr

from selfreset.analysis.vehicles import vehicle_spread
from selfreset.analysis.vehicles.vehicle_spread import summarise as summarise


def analyse(fleet_one_way: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    return vehicle_spread.analyse(fleet_one_way, streets).drop_dims(
        ["junction", "street", "vertex"]
    )
