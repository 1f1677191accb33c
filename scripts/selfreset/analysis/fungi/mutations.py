"""Fixation and survival of new mutations against the generation, simulated and exact."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import inherit, tabulate, with_error
from selfreset.analysis.fungi.colonies import solve_along
from selfreset.analysis.setting import described
from selfreset.theory.fungi import mutation_reaches


def analyse(mutations: xr.Dataset) -> xr.Dataset:
    last = mutations.attrs["generations"]
    followed = mutations.attrs["mutations"] * mutations.sizes.get("replica", 1)
    recursions = {
        "fixed": lambda fungus: mutation_reaches(fungus, fungus.spore_size, last),
        "surviving": lambda fungus: mutation_reaches(fungus, 1, last),
    }
    variables: dict[str, xr.DataArray] = {}
    for fate, recursion in recursions.items():
        share, meaning = mutations[fate], mutations[fate].long_name
        share = share.mean("replica") if "replica" in share.dims else share
        error = xr.apply_ufunc(np.sqrt, share * (1 - share) / followed)
        variables |= with_error(fate, share, error, meaning)
        exact = solve_along("generation", mutations, recursion)
        variables[f"{fate}_exact"] = described(exact, f"exact {meaning}")
    return inherit(variables, mutations).assign_attrs(mutations=followed)


def summarise(result: xr.Dataset) -> pd.DataFrame:
    note = "Shares of independent mutations that are fixed in some colony, or not yet extinct."
    return tabulate(result.isel(generation=[-1]), note)
