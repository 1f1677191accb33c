"""What the recursion for a spore's genotype expects."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from selfreset.models.fungi.parameters import FungiParameters, LifeCycle
from selfreset.prediction import (
    EXACT,
    MEAN_FIELD,
    Theory,
    blank,
    options_beyond,
    predicted,
    unknown,
)
from selfreset.theory.fungi import Fungus, genotype_distribution

_KNOWN = ("spore_size", "anastomosis", "generations", "growth", "growth_rounds")


def predict(job: xr.Dataset, stored: dict[str, Any], _: Collection[str]) -> Theory:
    given = FungiParameters.checked(stored)
    generation = range(given.generations + 1), "generation", "1"
    count = range(given.spore_size + 1), "nuclei of the first genotype in a spore", "1"
    fixed = blank("share of colonies with one genotype only", generation=generation)
    histogram = blank("colonies", generation=generation, count=count)
    if reason := obstacle(given, "colonies", "replicas"):
        return {"fixed": unknown(fixed, reason), "histogram": unknown(histogram, reason)}
    rounded_up = given.colonies // 2 / given.colonies
    shares = genotype_distribution(Fungus.described_by(stored), given.generations, rounded_up)
    how = EXACT, "The recursion for independent colonies."
    if given.anastomosis:
        how = MEAN_FIELD, "The recursion for infinitely many colonies."
    return {
        "fixed": predicted(fixed, shares[:, 0] + shares[:, -1], *how),
        "histogram": predicted(histogram, given.colonies * shares, *how),
    }


def obstacle(given: LifeCycle, *known: str) -> str:
    """Why the recursions say nothing of this life cycle; empty if they do."""
    if others := options_beyond(given, *_KNOWN, *known):
        return f"The recursion does not take {others}."
    if not Fungus.described_by(dict(given)).tractable:
        return "Its colonies hold too many nuclei for the recursion."
    return ""
