"""How far a cloud's centre lies from the barrier, and how long it stays on one side."""

from contextlib import suppress

import numpy as np
import pandas as pd
import xarray as xr
from numpy.polynomial import Polynomial
from scipy import signal

from selfreset.analysis.estimates import averaged, inherit, tabulate, with_error
from selfreset.analysis.setting import changes_from_paper, described, setting
from selfreset.errors import InputError
from selfreset.theory import line, rules

_MOST_DRAWN_TIMES = 2500
_LONGEST_LAG = 0.1  # as a share of the run; a longer memory is not measured


def _changes(study: xr.Dataset) -> str:
    """The theory holds for midpoints at α = 0, in a symmetric force that holds the particles."""
    force = setting(study)["force"]
    highest = Polynomial(force).trim().coef[-1]
    symmetric = not any(force[::2]) and highest < 0
    return changes_from_paper(study, alpha=0, force=force if symmetric else None)


def choice(study: xr.Dataset) -> xr.Dataset:
    late = study["mean"].sel(time=slice(float(study["time"][-1]) / 2, None))
    variables = averaged(
        "distance", abs(late).mean("time"), "distance of the cloud's centre from 0", "δ₀"
    )
    variables["right"] = described(
        (late.isel(time=-1, drop=True) > 0).mean("replica"),
        "share of replicas that end on the right",
    )
    force, critical = setting(study)["force"], np.nan
    curve, exact = np.array([0, float(study["rho"].max())]), np.full(study.sizes["rho"], np.nan)
    on_curve = np.full(2, np.nan)
    if not _changes(study):
        with suppress(InputError, ArithmeticError):
            critical = rules.critical_density(force)
            # The centre rises like a square root, so the points crowd just above the threshold.
            start = min(critical, curve[-1])
            grid = np.append(0, start + (curve[-1] - start) * np.linspace(0, 1, 16) ** 2)
            on_curve, exact = (
                np.array(
                    [
                        rules.stationary_cloud(rho, force).mean if rho > 1.001 * critical else 0
                        for rho in each
                    ]
                )
                for each in (grid, study["rho"].values)
            )
            curve = grid
    variables["distance_mean_field"] = described(
        study["rho"].copy(data=exact), "that of an infinite cooperative cloud", "δ₀"
    )
    variables["curve_density"] = described(xr.DataArray(curve, dims="curve"), "density ϱ")
    variables["curve_distance"] = described(
        xr.DataArray(on_curve, dims="curve"), "distance in the mean field", "δ₀"
    )
    return inherit(variables, study).assign_attrs(
        departures=_changes(study), replicas=study.sizes["replica"], critical_density=critical
    )


def choice_table(result: xr.Dataset) -> pd.DataFrame:
    note = "The distance is in δ₀, averaged over the last half of the run, with its standard error."
    return tabulate(result.drop_dims("curve"), note)


def switching_time(histories: np.ndarray, spacing: float) -> tuple[float, float]:
    """Twice the lag at which ⟨m(t)m(t + lag)⟩ has fallen to 1/e, and its jackknife error.

    For a centre m that hops between two wells, that is the mean time between hops. ``histories``
    are by (replica, time).
    """
    count, length = histories.shape
    lags = np.arange(int(_LONGEST_LAG * length) + 1)
    products = signal.fftconvolve(histories, histories[:, ::-1], axes=1)[:, length - 1 :]
    products = products[:, lags] / (length - lags)
    whole = 2 * spacing * _decay_lag(products.sum(axis=0))
    if count < 2:
        return whole, np.nan
    left_out = [2 * spacing * _decay_lag(products.sum(axis=0) - each) for each in products]
    return whole, float(np.std(left_out) * np.sqrt(count - 1))


def _decay_lag(correlation: np.ndarray) -> float:
    """Interpolated as an exponential; NaN unless the lags resolve the fall."""
    below = np.flatnonzero(correlation < correlation[0] / np.e)
    if not below.size or below[0] < 2 or correlation[below[0]] <= 0:
        return np.nan
    before, after = np.log(correlation[below[0] - 1 : below[0] + 1] / correlation[0])
    return float(below[0] - 1 + (before + 1) / (before - after))


def switching(study: xr.Dataset) -> xr.Dataset:
    times, fixed = study["time"].values, setting(study)
    gaps = np.diff(times)
    spacing = float(gaps.mean()) if gaps.size and np.allclose(gaps, gaps[0]) else np.nan
    settled = study["mean"].isel(time=slice(times.size // 20, None))
    time, error = xr.apply_ufunc(
        switching_time,
        settled,
        spacing,
        input_core_dims=[["replica", "time"], []],
        output_core_dims=[[], []],
        vectorize=True,
    )
    variables = with_error("switching_time", time, error, "time between switches", "δ₀²/D")
    drawn = study["mean"].isel(
        replica=0, time=slice(None, None, -(-times.size // _MOST_DRAWN_TIMES)), drop=True
    )
    variables["history"] = described(drawn, "centre of the first replica", "δ₀")
    exact = np.nan
    if not _changes(study) and np.isfinite(spacing):
        alone = line.Cloud(
            0, np.zeros_like, extrinsic_rate=fixed["rho"] / 2, force=Polynomial(fixed["force"])
        )
        exact = 2 * spacing * _decay_lag(line.memory_of_position(alone, times - times[0]))
    return inherit(variables, study).assign_attrs(
        departures=_changes(study), replicas=study.sizes["replica"], extrinsic_time=exact
    )


def switching_table(result: xr.Dataset) -> pd.DataFrame:
    note = (
        "Twice the time, in δ₀²/D, in which the autocorrelation of the cloud's centre falls to "
        "1/e. It is missing if the run is too short for that, or its times are too sparse or "
        "uneven."
    )
    return tabulate(result.drop_dims("time"), note)
