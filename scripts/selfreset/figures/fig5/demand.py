"""How far each fleet moves towards the quarter where preferred rides end."""

from functools import partial

import numpy as np
import pandas as pd
import xarray as xr
from scipy.spatial.distance import cdist

from selfreset.analysis.fleets import (
    exact_for,
    measure_jobs,
    network_table,
    over_fleets,
    scalar_table,
    with_map,
)
from selfreset.analysis.following import following_time, quarter_centre, share_of_the_way
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.theory.street_walk import Expectations

MODE_WIDTH = 0.3  # km; a few streets, and well below the width of a localized fleet
_MODE_VEHICLES = 500  # more add little but time
_FRAMES = 11
_LABELS = {
    "progress": ("share of the way from the start to the quarter", "1"),
    "variance": ("variance, averaged over fleets", "km²"),
    "final_progress": ("share of the way after the last ride", "1"),
    "mode_progress": ("share of the way that the fleet's mode has covered by then", "1"),
    "final_variance": ("variance after the last ride", "km²"),
    "to_start": ("distance of the fleet's centre from the start after the last ride", "km"),
    "to_quarter": ("distance of the fleet's centre from the quarter's after the last ride", "km"),
    "in_quarter": ("share of the fleet in the quarter after the last ride", "1"),
    "following_time": ("rides until the centre is halfway to the quarter", "1"),
    "snapshot": ("position of the first fleet", "km"),
    "snapshot_ride": ("ride of the snapshot", "1"),
    "start_position": ("position of the start", "km"),
}


def analyse(fleet_demand: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    return with_map(
        measure_jobs(fleet_demand, streets, partial(_measure, quarter_centre(streets)), _LABELS),
        streets,
    )


def _measure(
    quarter: xr.DataArray, job: xr.Dataset, fleet: VehicleParameters, free: Expectations
) -> xr.Dataset:
    start, last = job["start_position"], job.isel(ride=-1, drop=True)
    progress = share_of_the_way(job["mean"] - start, quarter - start)
    exact = exact_for(fleet, free)
    progress_exact = share_of_the_way(
        xr.DataArray(exact.offset, dims=("ride", "axis")), quarter - start
    )
    time, time_error = following_time(progress)
    found = over_fleets(
        progress=progress,
        variance=job["variance"],
        final_progress=progress.isel(ride=-1, drop=True),
        mode_progress=share_of_the_way(mode_of(job["position"]) - start, quarter - start),
        final_variance=last["variance"],
        to_start=((last["mean"] - start) ** 2).sum("axis") ** 0.5,
        to_quarter=((last["mean"] - quarter) ** 2).sum("axis") ** 0.5,
        in_quarter=last.get("quarter_share", 0 * last["variance"]),
    )
    return found.assign(_snapshots(job, fleet)).assign(
        progress_exact=progress_exact,
        final_progress_exact=float(progress_exact[-1]),
        final_variance_exact=exact.variance[-1],
        in_quarter_exact=exact.in_quarter[-1],
        following_time=time,
        following_time_error=time_error,
        start_position=start,
    )


def mode_of(position: xr.DataArray) -> xr.DataArray:
    """For each fleet, the place of the vehicle at which its smoothed density is highest."""

    def densest(places: np.ndarray) -> np.ndarray:
        places = places[:_MODE_VEHICLES]
        closeness = np.exp(-cdist(places, places, "sqeuclidean") / (2 * MODE_WIDTH**2))
        return np.asarray(places[closeness.sum(axis=1).argmax()])

    dims = {"input_core_dims": [["vehicle", "axis"]], "output_core_dims": [["axis"]]}
    return xr.DataArray(xr.apply_ufunc(densest, position, vectorize=True, **dims))  # type: ignore[arg-type]


def _snapshots(job: xr.Dataset, fleet: VehicleParameters) -> dict[str, xr.DataArray]:
    """The first fleet at even intervals up to its last ride; only there, without trajectories."""
    if fleet.trajectories:
        rides = np.linspace(0, fleet.rides, _FRAMES).round().astype(int)
        positions = job["trajectory"].sel(ride=rides).to_numpy()
    else:
        rides, positions = np.full(_FRAMES, fleet.rides), job["position"].to_numpy()[[0] * _FRAMES]
    return {
        "snapshot": xr.DataArray(positions, dims=("frame", "vehicle", "axis")),
        "snapshot_ride": xr.DataArray(rides, dims="frame"),
    }


def summarise(result: xr.Dataset) -> pd.DataFrame:
    names = ["final_variance", "to_start", "to_quarter", "in_quarter", "final_progress"]
    note = (
        f"After the last ride, over {result.attrs['replicas']} fleets, in km² and km. Progress is "
        f"the share of the way from the start to {result.attrs['quarter']}. The following time is "
        "the rides until it reaches one half; it is empty for fleets that do not stay beyond that."
    )
    table = network_table(result, scalar_table(result, [*names, "following_time"]), note)
    return table.assign(**scalar_table(result, ["mode_progress"]).filter(like="mode_progress"))
