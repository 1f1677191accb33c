"""Genotypes, fixed colonies and the fate of mutations, beside their exact recursions."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, tabulate, with_error
from selfreset.analysis.setting import described
from selfreset.theory.colony import Array
from selfreset.theory.fungi import Fungus, genotype_distribution, mutation_reaches


def solve_along(dim: str, study: xr.Dataset, solve: Callable[[Fungus], Array]) -> xr.DataArray:
    """``solve`` for each life cycle in the study; NaN where colonies are too large for it."""
    swept = [field.name for field in fields(Fungus) if field.name in study.dims]

    def at_point(*values: Any) -> Array:
        fungus = Fungus.described_by(study.attrs | dict(zip(swept, values, strict=True)))
        return solve(fungus) if fungus.tractable else np.full(study.sizes[dim], np.nan)

    values = [study[name] for name in swept]
    solved = xr.apply_ufunc(at_point, *values, vectorize=True, output_core_dims=[[dim]])
    return solved.assign_coords({dim: study[dim]})


def fixed_colonies(study: xr.Dataset) -> xr.Dataset:
    """The share of fixed colonies against the generation, simulated and exact."""

    def exact(fungus: Fungus) -> Array:
        return genotype_distribution(fungus, study.attrs["generations"])[:, [0, -1]].sum(axis=1)

    meaning = "share of fixed colonies"
    variables = averaged("fixed", study["fixed"], meaning)
    variables["fixed_exact"] = described(
        solve_along("generation", study, exact), f"exact {meaning}"
    )
    return inherit(variables, study)


def genotypes(genotypes: xr.Dataset) -> xr.Dataset:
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
    middle = offset <= max(size / 8, 0.5)
    left, right = (~fixed & ~middle & side for side in (count < size / 2, count > size / 2))
    rise = "mean bar from 3/8 to 5/8 less that of the mixed bars to its"
    return {
        "fixed": ("share of fixed colonies", 1.0 * fixed),
        "central": ("share of colonies with a fraction from 1/4 to 3/4", 1.0 * central),
        "hump": (
            "mean central bar less the mean of the other mixed bars",
            central / central.sum() - flanks / flanks.sum(),
        ),
        "lead": ("bar at one half less the mean fixed bar", half / half.sum() - fixed / 2),
        "left_rise": (f"{rise} left", middle / middle.sum() - left / left.sum()),
        "right_rise": (f"{rise} right", middle / middle.sum() - right / right.sum()),
    }


def genotype_table(result: xr.Dataset) -> pd.DataFrame:
    names = ("fixed", "central", "hump", "lead", "left_rise", "right_rise")
    meanings = [f"{name}: {result[name].long_name}" for name in names]
    note = f"After {result.attrs['generations']} generations. {'; '.join(meanings)}."
    return tabulate(result.drop_dims("count"), note)


def mutation_fates(mutations: xr.Dataset) -> xr.Dataset:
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


def mutation_table(result: xr.Dataset) -> pd.DataFrame:
    note = "Shares of independent mutations that are fixed in some colony, or not yet extinct."
    return tabulate(result.isel(generation=[-1]), note)


def fixation_table(result: xr.Dataset) -> pd.DataFrame:
    note = "Share of colonies with one genotype only. Errors are over independent populations."
    return tabulate(result.isel(generation=[-1]), note)


def finally_fixed(growth_rules: xr.Dataset) -> xr.Dataset:
    """With the diversity too, which still tells two populations apart where none is fixed."""
    last, given = growth_rules.isel(generation=[-1]), growth_rules.attrs
    fraction = last["count"] / given["spore_size"]
    unlike = 2 * fraction * (1 - fraction)
    shares = last["histogram"] / given["colonies"]
    exact = solve_along("count", last, lambda f: genotype_distribution(f, given["generations"])[-1])
    meaning = "chance that two draws from one spore differ in genotype"
    variables = averaged("diversity", xr.dot(shares, unlike), meaning)
    variables["diversity_exact"] = described(xr.dot(exact, unlike), f"exact {meaning}")
    return fixed_colonies(growth_rules).isel(generation=[-1]).assign(variables)


def growth_rule_table(result: xr.Dataset) -> pd.DataFrame:
    note = (
        "Share of colonies with one genotype only. The paper leaves the growth rule open; "
        "the figures use resampling, which was chosen because it fits the paper's share. The "
        f"diversity is the {result['diversity'].long_name}."
    )
    return tabulate(result, note)
