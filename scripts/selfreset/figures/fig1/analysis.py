"""The paths of a few particles, with each reset drawn in as a jump."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.setting import described

_HIGHLIGHTED = 3
_COLUMNS = {
    "path_time": ("time along the path", "δ₀²/D"),
    "path_position": ("position along the path", "δ₀"),
    "partner": ("where the partner was, at the vertices where a reset lands", "δ₀"),
}


def analyse(trajectories: xr.Dataset) -> xr.Dataset:
    run = trajectories.isel(replica=0).dropna("reset", subset=["reset_time"])
    paths = [_path(run, particle) for particle in range(run.sizes["particle"])]
    variables = averaged("variance", trajectories["variance"], "variance", "δ₀²")
    for name, meaning in _COLUMNS.items():
        padded = pd.concat([path[name] for path in paths], axis=1).to_numpy().T
        variables[name] = described(xr.DataArray(padded, dims=("particle", "vertex")), *meaning)
    bold = xr.DataArray(1 * (np.arange(len(paths)) < _HIGHLIGHTED), dims="particle")
    return inherit(variables | {"highlighted": described(bold, "1 if drawn in bold")}, trajectories)


def _path(run: xr.Dataset, particle: int) -> pd.DataFrame:
    reset, role = np.nonzero(run["reset_particle"].to_numpy() == particle)
    times, origins = run["reset_time"].to_numpy()[reset], run["reset_origin"].to_numpy()
    pieces = [
        (run["time"].to_numpy(), run["trajectory"].to_numpy()[:, particle], np.nan),
        (times, origins[reset, role], np.nan),
        (times, run["reset_position"].to_numpy()[reset], origins[reset, 1 - role]),
    ]
    frames = [pd.DataFrame(dict(zip(_COLUMNS, piece, strict=True))) for piece in pieces]
    return pd.concat(frames).sort_values("path_time", kind="stable", ignore_index=True)


def summarise(result: xr.Dataset) -> pd.DataFrame:
    last = result[["variance", "variance_error"]].isel(time=[-1])
    last["resets_per_particle"] = result["partner"].count("vertex").mean()
    return tabulate(last, "The variance is over all replicas; the first is drawn, and counted.")
