"""Mean search times against the density for each kind of clock, and the least of each."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import inherit, tabulate
from selfreset.analysis.passage import WIDE_WINDOW, WINDOW, mean_times, optima
from selfreset.analysis.setting import changes_from_paper, described
from selfreset.storage.sweeps import split_jobs
from selfreset.theory import search
from selfreset.theory.search_mean_field import mean_field_time

_TIME = "δ₀²/D"
_CURVE_POINTS = 200
# What the cases of the two studies stand for.
_RETURNS = {
    "exponential": {"scheme": "extrinsic"},
    "periodic": {"scheme": "extrinsic", "waiting": "periodic"},
}
_PAIRS: dict[str, dict[str, Any]] = {
    "own": {"alpha": 0},
    "shared": {"alpha": 0, "clock": "shared"},
    "periodic": {"alpha": 0, "clock": "shared", "waiting": "periodic"},
}


def returns(study: xr.Dataset) -> xr.Dataset:
    """Extrinsic searches, beside their exact curves."""
    result, curve = _searches(study, _RETURNS), _curve(study)
    exact = [search.mean_time(curve, study.target), search.periodic_mean_time(curve, study.target)]
    curves = xr.DataArray(exact, {"waiting": result["waiting"], "curve": curve})
    return result.assign(exact_curve=described(curves, "exact mean time", _TIME))


def pairs(study: xr.Dataset) -> xr.Dataset:
    """Cooperative searches, beside the paper's scheme in an infinite cloud."""
    curve = _curve(study)
    limit = curve.copy(data=mean_field_time(curve, study.target))
    return _searches(study, _PAIRS).assign(
        mean_field_curve=described(
            limit, "mean time at infinite N, on the pairs' own clocks", _TIME
        )
    )


def _searches(study: xr.Dataset, meanings: dict[str, dict[str, Any]]) -> xr.Dataset:
    study, target = study.reset_coords(drop=True), study.target
    variables = mean_times(study)
    variables |= optima(variables)
    best = variables["time"] == variables["time"].min("rho")
    at_stake = (variables["censored_share"] * study.time_cap).where(best).max("rho")
    resets = study["resets"].mean("run").where(best).max("rho")
    exact = [
        search.mean_time(search.optimal_density(target), target),
        search.periodic_mean_time(2 / search.best_period(target), target),
    ]
    waiting = described(xr.DataArray(list(_RETURNS), dims="waiting"), "law of the waiting times")
    variables |= {
        "cap_shift": described(at_stake, "the most that twice the cap could add there", _TIME),
        "resets": described(resets, "mean number of resets, at the fastest of the densities"),
        "exact_least_time": described(
            xr.DataArray(exact, {"waiting": waiting}), "exact least extrinsic time", _TIME
        ),
    }
    changes = {
        changes_from_paper(job, **meanings[point["case"]])
        for point, job in split_jobs(study.isel(rho=[0], run=[0]))
        if point["case"] in meanings
    }
    return inherit(variables, study).assign_attrs(departures=", ".join(sorted(changes - {""})))


def _curve(study: xr.Dataset) -> xr.DataArray:
    rho = study["rho"].where(study["rho"] > 0, study["rho"].max() or 1)
    values = np.geomspace(float(rho.min()) / 1.05, float(rho.max()) * 1.05, _CURVE_POINTS)
    return xr.DataArray(values, {"curve": ("curve", values, study["rho"].attrs)})


def table(result: xr.Dataset) -> pd.DataFrame:
    note = (
        f"Times are in δ₀²/D, restricted to the cap of {result.time_cap:g}. Each optimum is fitted "
        f"to the means within a factor {WINDOW} of the least (wide: {WIDE_WINDOW}), and is "
        "missing if the swept densities do not bracket it."
    )
    return tabulate(result.drop_dims(["curve", "waiting"]), note)
