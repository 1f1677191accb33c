"""Sets the schemes side by side, over a sweep of reset probabilities and fleet sizes."""

import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, mean_and_error, with_error
from selfreset.analysis.setting import described
from selfreset.models.trips.parameters import SETTLED_SHARE
from selfreset.prediction import expected

SWEPT = ("vehicles", "scheme", "reset_probability")
NOISE = 3  # standard errors, within which a change counts as none
_TOTALS = ["early_served", "early_distance", "late_served", "late_distance"]
_REPLAYED = ["replayed_served", "replayed_distance"]


def compare(study: xr.Dataset) -> xr.Dataset:
    """Means over the fleets. A ``_change`` is against those with a reset probability of 0."""
    variables: dict[str, xr.DataArray] = {}
    changing = [f"{when}_{what}" for when in ("early", "replayed") for what in ("served", "lost")]
    for name in dict.fromkeys(["served", "lost", *_TOTALS, *_REPLAYED, *changing]):
        if name not in study or study[name].isnull().all():
            continue
        meaning, units = study[name].attrs["long_name"], study[name].attrs["units"]
        variables |= averaged(name, study[name], meaning, units)
        if name in changing:
            unreset = study[name].reindex(reset_probability=[0])
            free, noise = mean_and_error(unreset, ["replica", "scheme", "reset_probability"])
            error = (variables[f"{name}_error"] ** 2 + noise**2) ** 0.5
            change = variables[name] - free
            variables |= with_error(f"{name}_change", change, error, f"change in the {meaning}")
            variables |= with_error(f"{name}_free", free, noise, f"{meaning}, with no resets")
    for name in ("latitude", "longitude"):
        variables[name] = study[name].isel(dict.fromkeys(SWEPT, 0), drop=True)
    return inherit(variables, study)


def beyond_noise(result: xr.Dataset, name: str) -> xr.DataArray:
    """The change in this variable, or 0 where chance could explain it."""
    change = result[f"{name}_change"]
    return change.where(abs(change) > NOISE * result[f"{name}_change_error"], 0)


def analyse(study: xr.Dataset) -> xr.Dataset:
    """As `compare`, with the exact late limits."""
    if notices := study.attrs["notices"]:
        print(notices)
    result = compare(study)
    for late, limit in expected(study, ["late_served", "late_distance"]).items():
        meaning = f"exact limit of the {study[late].attrs['long_name'].partition(',')[0]}"
        result[f"{late}_exact"] = described(limit, meaning, limit.attrs["units"])
    # A drift can be too slow to show within a run, and yet leave the fleet far from its limit.
    gap = abs(result["late_served"] - result["late_served_exact"])
    short = gap > SETTLED_SHARE + NOISE * result["late_served_error"].fillna(0)
    result["settled"] = described(study["settled"] * ~short, "whether the fleet has settled")
    return inherit({str(name): values for name, values in result.items()}, study)


def tabulate(result: xr.Dataset) -> pd.DataFrame:
    names = [name + part for name in _TOTALS for part in ("", "_error")]
    names += ["late_served_exact", "late_distance_exact", "settled"]
    names += [name + part for name in _REPLAYED if name in result for part in ("", "_error")]
    table = result[names].to_dataframe(SWEPT)[names].reset_index()
    facts, requests = result.attrs, result.attrs["requests"]
    table.attrs["note"] = (
        f"Trips: {facts['trips_source']}. Early is the first {min(facts['n_trips'], requests):,} "
        f"requests, late the second half of {requests:,}, and replayed each trip in its recorded "
        "order. A distance is the km of resets for each request served. "
        + " ".join(facts["notices"].splitlines())
    ).strip()
    return table
