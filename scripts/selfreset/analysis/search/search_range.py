"""The best search against the kernel's exponent α."""

import xarray as xr

from selfreset.analysis.search.best_search import best_search, best_search_table

summarise = best_search_table


def analyse(search_range: xr.Dataset) -> xr.Dataset:
    return best_search(search_range, "alpha")
