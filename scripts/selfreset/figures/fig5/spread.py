"""How far each fleet spreads, and how fast, beside the exact walk and ordinary diffusion."""

from functools import partial

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage

from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.fleets import (
    exact_for,
    measure_jobs,
    network_table,
    over_fleets,
    scalar_table,
    with_map,
)
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.theory.street_walk import Expectations

PAPER_RIDES, LONG_RIDES = 100, 400  # the two lengths of a run that the paper's text names
# The exponent is judged from the first of these rides to the end of the shorter run.
FIRST_RIDES = (10, 5, 20, 50)
_CELLS = 25  # to the root of the junctions' variance
_MOST_STEPS = 20_000
_HOP = 0.2  # the share of a cell's content that goes to each neighbour in a step


def exponent_between(variance: xr.DataArray, first: int, last: int) -> tuple[float, float]:
    """γ and its error, from the mean over fleets at two rides; NaN unless the run holds both."""
    if not 0 < first < last <= variance["ride"].max():
        return np.nan, np.nan
    return _exponent(variance.sel(ride=first), variance.sel(ride=last), last / first)


def late_exponent(variance: xr.DataArray) -> tuple[float, float]:
    """γ and its error, from the run's second quarter to its second half.

    A power law's means over these two differ by 2ᵞ, and means are less noisy than single rides.
    """
    quarter = int(variance["ride"].max()) // 4
    if not quarter:
        return np.nan, np.nan
    early, late = (variance.sel(ride=slice(n, 2 * n)).mean("ride") for n in (quarter, 2 * quarter))
    return _exponent(early, late, 2)


def _exponent(early: xr.DataArray, late: xr.DataArray, ratio: float) -> tuple[float, float]:
    if not (early.mean() > 0 and late.mean() > 0):
        return np.nan, np.nan
    # Both ends come from the same fleets, so the error is that of their paired difference.
    _, error = mean_and_error(late / late.mean() - early / early.mean())
    return float(np.log(late.mean() / early.mean()) / np.log(ratio)), float(error / np.log(ratio))


_LABELS = {
    "variance": ("variance, averaged over fleets", "km²"),
    "final_variance": ("variance after the last ride", "km²"),
    "exponent": (f"growth exponent of the variance up to ride {PAPER_RIDES}", "1"),
    "first_ride": ("ride at which the exponent's window starts", "1"),
    "long_exponent": (f"growth exponent from ride {PAPER_RIDES} to {LONG_RIDES}", "1"),
    "control_exponent": ("that exponent for ordinary diffusion within the city's outline", "1"),
    "late_exponent": ("growth exponent from the run's second quarter to its second half", "1"),
    "fleet_position": ("position of the first fleet after the last ride", "km"),
    "start_position": ("position of the start", "km"),
}


def analyse(fleet_spread: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    measure = partial(_measure, streets)
    return with_map(measure_jobs(fleet_spread, streets, measure, _LABELS), streets)


def _measure(
    streets: xr.Dataset, job: xr.Dataset, fleet: VehicleParameters, free: Expectations
) -> xr.Dataset:
    variance = job["variance"]
    exact = xr.DataArray(exact_for(fleet, free).variance, {"ride": job["ride"]})
    measured, expected = (
        np.array([exponent_between(curves, first, PAPER_RIDES) for first in FIRST_RIDES])
        for curves in (variance, exact.expand_dims("replica"))
    )
    late, late_error = late_exponent(variance)
    (long, long_error), (long_exact, _) = (
        exponent_between(curves, PAPER_RIDES, LONG_RIDES)
        for curves in (variance, exact.expand_dims("replica"))
    )
    control = np.nan
    if fleet.scheme == "free" and np.isfinite(long):
        reached, start = float(exact.sel(ride=PAPER_RIDES)), job["start_position"].to_numpy()
        control = diffusive_exponent(streets, start, reached, LONG_RIDES / PAPER_RIDES)
    return (
        over_fleets(variance=variance, final_variance=variance.isel(ride=-1, drop=True))
        .assign_coords(first_ride=list(FIRST_RIDES))
        .assign(
            variance_exact=exact,
            final_variance_exact=float(exact[-1]),
            exponent=("first_ride", measured[:, 0]),
            exponent_error=("first_ride", measured[:, 1]),
            exponent_exact=("first_ride", expected[:, 0]),
            long_exponent=long,
            long_exponent_error=long_error,
            long_exponent_exact=long_exact,
            control_exponent=control,
            late_exponent=late,
            late_exponent_error=late_error,
            late_exponent_exact=late_exponent(exact.expand_dims("replica"))[0],
            fleet_position=job["position"].isel(replica=0, drop=True),
            start_position=job["start_position"],
        )
    )


def analyse_without_map(study: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    return analyse(study, streets).drop_dims(["junction", "street", "vertex"])


def summarise(result: xr.Dataset) -> pd.DataFrame:
    chosen = result.sel(first_ride=FIRST_RIDES[0], drop=True)
    note = (
        f"Variances are in km², over {result.attrs['replicas']} fleets; the whole city has "
        f"{result.attrs['city_variance']:.3g}. The exponent is from ride {FIRST_RIDES[0]} to "
        f"{PAPER_RIDES}, the late one from the run's second quarter to its second half, and the "
        f"long one from ride {PAPER_RIDES} to {LONG_RIDES}. The control is the long one of "
        "ordinary diffusion within the city's outline."
    )
    table = scalar_table(chosen, ["final_variance", "exponent", "late_exponent"])
    long = scalar_table(chosen, ["long_exponent", "control_exponent"]).filter(like="_exponent")
    return network_table(result, table, note).assign(**long)


def diffusive_exponent(
    streets: xr.Dataset, start: np.ndarray, variance: float, factor: float
) -> float:
    """γ of diffusion from ``start``, from when it has this variance to ``factor`` times as late.

    The outline is the tightest round the junctions that has no holes. A looser one would leave
    more room, and so be easier to fall behind. NaN if the variance is never reached.
    """
    position = streets["position"].to_numpy()
    lengths = np.linalg.norm(np.diff(position[streets["ends"].to_numpy()], axis=1), axis=-1)
    cell = max(np.sqrt(position.var(axis=0).sum()) / _CELLS, np.median(lengths))
    cells = ((np.vstack([start, position]) - position.min(axis=0)) / cell).astype(int) + 2
    inside = np.zeros(cells.max(axis=0) + 3, dtype=bool)
    inside[tuple(cells.T)] = True
    inside = ndimage.binary_fill_holes(ndimage.binary_closing(inside, np.ones((3, 3))))

    places, density = cell * np.indices(inside.shape), np.zeros(inside.shape)
    density[tuple(cells[0])] = 1
    doors = [_HOP * (inside & np.roll(inside, 1, axis)) for axis in (0, 1)]
    history, reached = [0.0], np.inf
    if not 0 < variance < places[:, inside].var(axis=1).sum():
        return np.nan
    while len(history) <= factor * reached + 1:
        if len(history) > _MOST_STEPS:
            return np.nan
        flows = [door * (np.roll(density, 1, axis) - density) for axis, door in enumerate(doors)]
        density += sum(flow - np.roll(flow, -1, axis) for axis, flow in enumerate(flows))
        mean = (places * density).sum(axis=(1, 2))
        history.append((places**2 * density).sum() - mean @ mean)
        if reached == np.inf and history[-1] >= variance:
            reached = np.interp(variance, history[-2:], [len(history) - 2, len(history) - 1])
    later = np.interp(factor * reached, range(len(history)), history)
    return float(np.log(later / variance) / np.log(factor))
