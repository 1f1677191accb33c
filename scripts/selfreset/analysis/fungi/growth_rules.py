"""How the share of fixed colonies depends on the rule and the length of the growth phase."""

import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import tabulate
from selfreset.analysis.fungi.colonies import fixed_colonies


def analyse(growth_rules: xr.Dataset) -> xr.Dataset:
    return fixed_colonies(growth_rules).isel(generation=[-1])


def summarise(result: xr.Dataset) -> pd.DataFrame:
    note = (
        "Share of colonies with one genotype only. The paper leaves the growth rule open; "
        "the figures use resampling, which was chosen because it fits the paper's share."
    )
    return tabulate(result, note)
