"""How fast colonies lose a genotype, for each spore size, with and without fusion."""

import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import tabulate
from selfreset.analysis.fungi.colonies import fixed_colonies


def analyse(fixation: xr.Dataset) -> xr.Dataset:
    return fixed_colonies(fixation)


def summarise(result: xr.Dataset) -> pd.DataFrame:
    note = "Share of colonies with one genotype only. Errors are over independent populations."
    return tabulate(result.isel(generation=[-1]), note)
