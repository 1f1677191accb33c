"""How far each fleet moves towards the quarter where preferred rides end."""

from functools import partial

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import mean_and_error
from selfreset.figures.fig5.fleets import (
    exact_for,
    measure_jobs,
    network_table,
    over_fleets,
    scalar_table,
    with_map,
)
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.theory.street_walk import Expectations

HALFWAY = 0.5
_CLEAR_ERRORS = 3
_RESAMPLES = 200


def quarter_centre(streets: xr.Dataset) -> xr.DataArray:
    return streets["position"].isel(junction=streets["in_quarter"].to_numpy()).mean("junction")


def share_of_the_way(offset: xr.DataArray, way: xr.DataArray) -> xr.DataArray:
    """``offset`` from the start, along the ``way`` to the quarter: 0 at the start, 1 there."""
    return (offset * way).sum("axis", skipna=False) / (way**2).sum()


def second_half(series: xr.DataArray) -> xr.DataArray:
    return series.isel(ride=slice(series.sizes["ride"] // 2, None)).mean("ride")


def halfway_ride(progress: np.ndarray) -> float:
    """When a curve over rides 0, 1, … first reaches halfway, interpolated; NaN if it never does.

    >>> halfway_ride(np.array([0, 0.2, 0.4, 0.8]))
    2.25
    """
    after = int(np.argmax(progress >= HALFWAY))
    if not after:
        return np.nan
    return float(after - (progress[after] - HALFWAY) / (progress[after] - progress[after - 1]))


def following_time(progress: xr.DataArray) -> tuple[float, float]:
    """The `halfway_ride` of the mean over fleets, with a bootstrap error.

    Noise alone carries a curve over a line that it only nears, so the time is NaN unless the
    run's second half lies clearly beyond halfway.
    """
    late, error = mean_and_error(second_half(progress))
    if not late - _CLEAR_ERRORS * error.fillna(0) > HALFWAY:
        return np.nan, np.nan
    curves = progress.transpose("replica", "ride").to_numpy()
    fleets = len(curves)
    weights = np.random.default_rng(0).multinomial(fleets, [1 / fleets] * fleets, _RESAMPLES)
    times = [halfway_ride(curve) for curve in weights @ curves / fleets]
    spread = np.nanstd(times) * np.sqrt(fleets / (fleets - 1)) if fleets > 1 else np.nan
    return halfway_ride(curves.mean(axis=0)), float(spread)


_FRAMES = 11
_LABELS = {
    "progress": ("share of the way from the start to the quarter", "1"),
    "variance": ("variance, averaged over fleets", "km²"),
    "final_progress": ("share of the way after the last ride", "1"),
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
    return network_table(result, scalar_table(result, [*names, "following_time"]), note)
