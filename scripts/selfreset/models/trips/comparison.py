"""Sets the schemes side by side, over a sweep of reset probabilities and fleet sizes."""

import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit
from selfreset.analysis.setting import described
from selfreset.models.trips.parameters import SETTLED_SHARE
from selfreset.prediction import expected

SWEPT = ("vehicles", "scheme", "reset_probability")
_TOTALS = ["early_served", "early_distance", "late_served", "late_distance"]


def compare(study: xr.Dataset) -> xr.Dataset:
    """Means over the fleets, and the exact late limits. A reset probability of 0 is no resets."""
    variables: dict[str, xr.DataArray] = {}
    for name in ("served", *_TOTALS, "lost"):
        labels = study[name].attrs
        variables |= averaged(name, study[name], labels["long_name"], labels["units"])
    for late, limit in expected(study, ["late_served", "late_distance"]).items():
        meaning = f"exact limit of the {study[late].attrs['long_name'].partition(',')[0]}"
        variables[f"{late}_exact"] = described(limit, meaning, limit.attrs["units"])
    # A drift can be too slow to show within a run, and yet leave the fleet far from its limit.
    gap = abs(variables["late_served"] - variables["late_served_exact"])
    short = gap > SETTLED_SHARE + 3 * variables["late_served_error"].fillna(0)
    variables["settled"] = described(study["settled"] * ~short, "whether the fleet has settled")
    for name in ("latitude", "longitude"):
        variables[name] = study[name].isel(dict.fromkeys(SWEPT, 0), drop=True)
    return inherit(variables, study)


def analyse(study: xr.Dataset) -> xr.Dataset:
    if notices := study.attrs["notices"]:
        print(notices)
    return compare(study)


def tabulate(result: xr.Dataset) -> pd.DataFrame:
    names = [name + part for name in _TOTALS for part in ("", "_error")]
    names += ["late_served_exact", "late_distance_exact", "settled"]
    table = result[names].to_dataframe(SWEPT)[names].reset_index()
    facts, requests = result.attrs, result.attrs["requests"]
    table.attrs["note"] = (
        f"Trips: {facts['trips_source']}. Early is the first {min(facts['n_trips'], requests):,} "
        f"requests, and late the second half of {requests:,}. A distance is the km of resets for "
        f"each request served. {' '.join(facts['notices'].splitlines())}"
    ).strip()
    return table
