"""What theory expects of a search: means over runs."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.prediction import EXACT, MEAN_FIELD, predicted, unknown
from selfreset.theory import rules
from selfreset.theory.search_mean_field import mean_field_time

_SOLVED: dict[str, Any] = {
    "alpha": 0, "kernel": "algebraic", "rule": "midpoint", "fraction": 1, "partition_noise": 0,
    "extrinsic_rate": 0, "drift": 0, "searchers": 1,
}  # fmt: skip


def predict(job: xr.Dataset, given: dict[str, Any], _: Collection[str]) -> dict[str, xr.DataArray]:
    given = _SOLVED | given
    rho, target, cap = (
        given["rho"] * (given["scheme"] != "free"),
        given["target"],
        given["time_cap"],
    )
    values: dict[str, float] = {}
    if given["scheme"] != "cooperative" or not rho:
        rho += 2 * given["extrinsic_rate"]
        options = given["drift"], given["searchers"]
        method, note = EXACT, "From the survival of independent searchers, up to the cap."
        try:
            values["passage_time"] = rules.search_time(rho, target, *options, cap)
            values["censored"] = rules.search_survival(cap, rho, target, *options)
        except InputError as error:
            reason = f"Out of range: {error}."
    else:
        method, note = MEAN_FIELD, "One searcher among infinitely many particles, with no cap."
        reason = (
            "The mean field gives the mean time, for one searcher, midpoints, α = 0 and no drift."
        )
        if all(given[key] == value for key, value in _SOLVED.items()):
            time = float(mean_field_time(rho, target))
            if np.isfinite(time) and time < cap / 5:
                values["passage_time"] = time
            else:
                reason = "The mean field has no cap, and this search lasts too long to ignore it."
    if values:
        values["resets"] = rules.search_resets(
            values["passage_time"], rho, searchers=given["searchers"]
        )
    return {
        name: predicted(job[name], values[name], method, note)
        if name in values
        else unknown(job[name], reason)
        for name in ("passage_time", "censored", "resets")
        if name in job
    }
