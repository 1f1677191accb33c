"""Spread, time to follow demand and relocation distance, against the reset probability."""

from functools import partial

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.fleets import (
    exact_for,
    measure_jobs,
    network_table,
    over_fleets,
    scalar_table,
)
from selfreset.analysis.following import (
    following_time,
    halfway_ride,
    quarter_centre,
    second_half,
    share_of_the_way,
)
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.theory.street_walk import Expectations, extrinsic_relocation

_LABELS = {
    "variance": ("variance over the run's second half", "km²"),
    "relocation": ("relocation along the streets per ride, over the run's second half", "km"),
    "progress": ("share of the way to the quarter, over the run's second half", "1"),
    "following_time": ("rides until the centre is halfway to the quarter", "1"),
}


def analyse(fleet_costs: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    measure = partial(_measure, quarter_centre(streets))
    result = measure_jobs(fleet_costs, streets, measure, _LABELS, ("scheme", "reset_probability"))
    label = {"long_name": "relocation over that of extrinsic resets at equal spread", "units": "1"}
    return result.assign(cost_ratio=_cost_ratio(result).assign_attrs(label))


def _cost_ratio(result: xr.Dataset) -> xr.DataArray:
    """From the exact extrinsic values, interpolated on log axes; NaN beyond their range."""
    exact = result[["variance_exact", "relocation_exact"]].reindex(scheme=["extrinsic"])
    known = exact.isel(scheme=0).to_dataframe()[list(exact)].query("relocation_exact > 0")
    known = np.log(known.query("variance_exact > 0").sort_values("variance_exact").to_numpy())
    variance = result["variance"].where(result["variance"] > 0)
    if not len(known):
        return variance * np.nan
    extrinsic = np.exp(np.interp(np.log(variance), known[:, 0], known[:, 1], np.nan, np.nan))
    return (result["relocation"] / extrinsic).where(result["scheme"] == "cooperative")


def _measure(
    quarter: xr.DataArray, job: xr.Dataset, fleet: VehicleParameters, free: Expectations
) -> xr.Dataset:
    way = quarter - job["start_position"]
    progress = share_of_the_way(job["mean"] - job["start_position"], way)
    relocation = job.get("relocation", np.nan * job["variance"]) / fleet.vehicles
    time, time_error = following_time(progress)

    exact = exact_for(fleet, free)
    progress_exact = share_of_the_way(xr.DataArray(exact.offset, dims=("ride", "axis")), way)
    relocation_exact = xr.DataArray(
        extrinsic_relocation(free, fleet.reset_probability), dims="ride"
    )
    return over_fleets(
        variance=second_half(job["variance"]),
        relocation=second_half(relocation.diff("ride")),
        progress=second_half(progress),
    ).assign(
        following_time=time,
        following_time_error=time_error,
        following_time_exact=halfway_ride(progress_exact.to_numpy()),
        variance_exact=second_half(xr.DataArray(exact.variance, dims="ride")),
        progress_exact=second_half(progress_exact),
        relocation_exact=second_half(relocation_exact.diff("ride")).where(
            fleet.scheme == "extrinsic"
        ),
    )


def summarise(result: xr.Dataset) -> pd.DataFrame:
    note = (
        f"Means over the second half of {result.attrs['rides']} rides and over "
        f"{result.attrs['replicas']} fleets. The variance is in km², and the relocation in km "
        "along the streets for each ride of a customer. The following time is the rides until the "
        f"centre is halfway to {result.attrs['quarter']}; it is empty for fleets that do not stay "
        "beyond halfway."
    )
    return network_table(result, scalar_table(result, list(_LABELS)), note)
