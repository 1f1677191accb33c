"""What the recursion for a spore's genotype expects."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from selfreset.prediction import EXACT, MEAN_FIELD, predicted, unknown
from selfreset.theory.fungi import Fungus, genotype_distribution

INTRACTABLE = "Its colonies hold too many nuclei for the recursion."


def predict(job: xr.Dataset, given: dict[str, Any], _: Collection[str]) -> dict[str, xr.DataArray]:
    fungus = Fungus.described_by(given)
    if not fungus.tractable:
        return {name: unknown(job[name], INTRACTABLE) for name in ("fixed", "histogram")}
    shares = genotype_distribution(fungus, given["generations"])[job["generation"]]
    how = EXACT, "The recursion for independent colonies."
    if fungus.anastomosis:
        how = MEAN_FIELD, "The recursion for infinitely many colonies."
    return {
        "fixed": predicted(job["fixed"], shares[:, 0] + shares[:, -1], *how),
        "histogram": predicted(job["histogram"], given["colonies"] * shares, *how),
    }
