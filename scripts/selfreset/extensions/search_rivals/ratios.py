"""The least mean time of pairs, divided by that of their rivals."""

import json

import xarray as xr


def time_ratios(pairs: xr.Dataset, returns: xr.Dataset) -> xr.Dataset:
    """By case, cap and the returns' waiting. NaN where the two studies run different searches."""
    ours, theirs = (json.loads(each.searches) for each in (pairs, returns))
    alike = [case for case in ours if ours[case] == theirs.get(case)]
    ratio = pairs["least_time"] / returns["least_time"].reindex_like(pairs["least_time"])
    ratio = ratio.where(ratio["case"].isin(alike))
    both = pairs, returns.reindex_like(pairs["least_time"])
    squares = sum((each["least_time_error"] / each["least_time"]) ** 2 for each in both)
    shifts = sum(abs(each["least_time_wide"] / each["least_time"] - 1) for each in both)
    return xr.Dataset(
        {"ratio": ratio, "ratio_error": ratio * squares**0.5, "shift": ratio * shifts}
    )
