"""The best search against the distance to the target."""

import xarray as xr

from selfreset.analysis.search.best_search import best_search, best_search_table

summarise = best_search_table


def analyse(search_distance: xr.Dataset) -> xr.Dataset:
    return best_search(search_distance, "target")
