"""Both schemes under a constant force: their densities, mean, speed and skewness."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.setting import changes_from_paper, counts, described
from selfreset.theory.particles import cloud_mean, extrinsic_mean
from selfreset.theory.stationary import cooperative_density, extrinsic_density, extrinsic_skewness

_LEAST_SHOWN = 0.9
_CURVE_POINTS = 600
# Relaxation times 4/ϱ of the slower scheme, after which a cloud counts as stationary.
_SETTLED = 5


def analyse(drift: xr.Dataset) -> xr.Dataset:
    study = drift.isel(axis=0, drop=True, missing_dims="ignore")
    study = study.sel(time=study["time"] > 0)
    density = counts(study, "histogram") / study["bin_width"]
    # The speed is that between the first and last times, so the extrinsic start-up is left out.
    ends = study["mean"].isel(time=[0, -1] if study.sizes["time"] > 1 else [0])
    speed = (ends.diff("time") / ends["time"].diff("time")).sum("time", min_count=1)
    variables = (
        averaged("density", density, "probability density", "1/δ₀")
        | averaged("mean", study["mean"], "mean position", "δ₀")
        | averaged("skewness", study["skewness"], "skewness")
        | averaged("speed", speed, "speed of the mean", "D/δ₀")
    )
    if (shown := float((density * study["bin_width"]).sum("bin").min())) < _LEAST_SHOWN:
        print(
            f"Fig. 3a shows only {shown:.0%} of a cloud; widen studies.drift.fixed.histogram_edges"
        )
    result = inherit(variables, study)
    result["settled"] = described(1 * (result["time"] * study.rho / 4 >= _SETTLED), "is stationary")
    return result.merge(_exact(result), compat="override", combine_attrs="override")


def _exact(result: xr.Dataset) -> xr.Dataset:
    """NaN wherever no exact result covers the study."""
    given, times = result.attrs, result["time"].to_numpy()
    rho, drift = given["rho"], given["drift"]
    positions = np.linspace(float(result["bin"][0]), float(result["bin"][-1]), _CURVE_POINTS)
    positions = np.union1d(positions, [0.0])  # the cusp of the extrinsic density
    plain = rho > 0 and not changes_from_paper(result, drift=drift)

    shape = (result.sizes["scheme"], times.size)
    mean, skewness = np.full(shape, np.nan), np.full(shape, np.nan)
    density = np.full((*shape, positions.size), np.nan)
    for row, scheme in enumerate(result["scheme"].to_numpy() if plain else ()):
        if scheme == "extrinsic":
            mean[row] = extrinsic_mean(times, rho, drift)
            skewness[row] = extrinsic_skewness(rho, drift)
            density[row] = extrinsic_density(positions, rho, drift)
            continue
        mean[row], skewness[row] = cloud_mean(times, drift), 0
        if scheme == "cooperative" and given["alpha"] == 0:
            density[row] = [cooperative_density(positions - centre, rho) for centre in mean[row]]

    dims, settled = ("scheme", "time", "position"), result["settled"] == 1
    variables = {
        "mean_exact": described(xr.DataArray(mean, dims=dims[:2]), "exact mean position", "δ₀"),
        "skewness_exact": described(
            xr.DataArray(skewness, dims=dims[:2]).where(settled), "stationary skewness"
        ),
        "density_exact": described(
            xr.DataArray(density, dims=dims).where(settled), "stationary density", "1/δ₀"
        ),
    }
    coordinate = described(xr.DataArray(positions, dims="position"), "position", "δ₀")
    return xr.Dataset(variables, {"position": coordinate})


def summarise(result: xr.Dataset) -> pd.DataFrame:
    note = "Lengths are in δ₀ and times in δ₀²/D. The speed is between the first and last times."
    return tabulate(result.drop_dims(["bin", "position"]), note)
