"""The paths of a few particles, with each reset drawn in as a jump."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import estimate, inherit, tabulate
from selfreset.errors import InputError

_HIGHLIGHTED = 3


def analyse(trajectories: xr.Dataset) -> xr.Dataset:
    if "trajectory" not in trajectories:
        raise InputError("studies.trajectories.fixed.trajectories: must be true for Fig. 1b")
    run = trajectories.isel(replica=0).dropna("reset", subset=["reset_time"])
    paths = [_path(run, particle) for particle in range(run.sizes["particle"])]
    result = inherit(
        estimate("variance", trajectories["variance"], "variance", "δ₀²"), trajectories
    )
    columns = {
        "path_time": ("time along the path", "δ₀²/D"),
        "path_position": ("position along the path", "δ₀"),
        "landing": ("1 where a reset ends", "1"),
    }
    for name, (meaning, units) in columns.items():
        padded = pd.DataFrame([path[name].to_numpy() for path in paths], dtype=float).to_numpy()
        result[name] = (("particle", "vertex"), padded, {"long_name": meaning, "units": units})
    # The first to reset are highlighted, so that some resets show both partners.
    partners = pd.unique(run["reset_particle"].to_numpy().ravel())[:_HIGHLIGHTED]
    chosen = np.isin(np.arange(len(paths)), partners if partners.size else [0])
    result["highlighted"] = ("particle", 1 * chosen, {"long_name": "drawn in bold", "units": "1"})
    return result


def _path(run: xr.Dataset, particle: int) -> pd.DataFrame:
    reset, partner = np.nonzero(run["reset_particle"].to_numpy() == particle)
    times = run["reset_time"].to_numpy()[reset]
    pieces = [
        (run["time"].to_numpy(), run["trajectory"].to_numpy()[:, particle], 0),
        (times, run["reset_origin"].to_numpy()[reset, partner], 0),
        (times, run["reset_position"].to_numpy()[reset], 1),
    ]
    frames = [
        pd.DataFrame({"path_time": t, "path_position": x, "landing": k}) for t, x, k in pieces
    ]
    return pd.concat(frames).sort_values(["path_time", "landing"])


def summarise(result: xr.Dataset) -> pd.DataFrame:
    last = result[["variance", "variance_error"]].isel(time=[-1])
    last["resets_per_particle"] = result["landing"].sum("vertex").mean()
    return tabulate(last, "The variance is over all replicas; the first is drawn, and counted.")
