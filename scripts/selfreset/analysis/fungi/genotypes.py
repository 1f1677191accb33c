"""The distribution of a genotype's fraction over the colonies of the last generation."""

import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.fungi.colonies import solve_along
from selfreset.analysis.setting import described
from selfreset.theory.fungi import genotype_distribution


def analyse(genotypes: xr.Dataset) -> xr.Dataset:
    generations, size = genotypes.attrs["generations"], genotypes.attrs["spore_size"]
    shares = genotypes["histogram"].isel(generation=-1, drop=True) / genotypes.attrs["colonies"]
    exact = solve_along("count", genotypes, lambda f: genotype_distribution(f, generations)[-1])
    variables = averaged("share", shares, "share of colonies")
    variables["share_exact"] = described(exact, "exact share of colonies")
    for name, (meaning, weights) in _contrasts(genotypes["count"], size).items():
        variables |= averaged(name, xr.dot(shares, weights), meaning)
        variables[f"{name}_exact"] = described(xr.dot(exact, weights), f"exact {meaning}")
    fraction = described(genotypes["count"] / size, "fraction of the first genotype")
    return inherit(variables, genotypes).assign_coords(fraction=fraction)


def _contrasts(count: xr.DataArray, size: int) -> dict[str, tuple[str, xr.DataArray]]:
    """Weighted sums of the bars of the histogram."""
    offset = abs(count - size / 2)
    fixed, central, half = offset == size / 2, offset <= size / 4, offset <= 0.5
    flanks = ~fixed & ~central
    return {
        "fixed": ("share of fixed colonies", 1.0 * fixed),
        "central": ("share of colonies with a fraction from 1/4 to 3/4", 1.0 * central),
        "hump": (
            "mean central bar less the mean of the other mixed bars",
            central / central.sum() - flanks / flanks.sum(),
        ),
        "lead": ("bar at one half less the mean fixed bar", half / half.sum() - fixed / 2),
    }


def summarise(result: xr.Dataset) -> pd.DataFrame:
    meanings = [f"{n}: {result[n].long_name}" for n in ("fixed", "central", "hump", "lead")]
    note = f"After {result.attrs['generations']} generations. {'; '.join(meanings)}."
    return tabulate(result.drop_dims("count"), note)
