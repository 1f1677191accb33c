"""What the analyses of the fungi share: the exact recursions at every point of a sweep."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import numpy as np
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit
from selfreset.analysis.setting import described
from selfreset.theory.colony import Array
from selfreset.theory.fungi import Fungus, genotype_distribution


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
