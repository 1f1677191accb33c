"""The best search against the number of particles."""

import xarray as xr

from selfreset.analysis.search.best_search import best_search, best_search_table

summarise = best_search_table


def analyse(search_size: xr.Dataset) -> xr.Dataset:
    return best_search(search_size, "n")
