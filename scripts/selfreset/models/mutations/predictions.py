"""What the branching process of a mutation's carriers expects."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from selfreset.models.fungi.predictions import obstacle
from selfreset.models.mutations.parameters import MutationParameters
from selfreset.prediction import EXACT, Theory, blank, predicted, unknown
from selfreset.theory.fungi import Fungus, mutation_reaches


def predict(job: xr.Dataset, stored: dict[str, Any], _: Collection[str]) -> Theory:
    given, fungus = MutationParameters.checked(stored), Fungus.described_by(stored)

    def fate(nuclei: int, which: str) -> xr.DataArray:
        generation = range(given.generations + 1), "generation", "1"
        like = blank(f"share of mutations {which}", generation=generation)
        if reason := obstacle(given, "mutations"):
            return unknown(like, reason)
        shares = mutation_reaches(fungus, nuclei, given.generations)
        return predicted(like, shares, EXACT, "The recursion of the branching process.")

    return {
        "fixed": fate(given.spore_size, "for which some colony is fixed"),
        "surviving": fate(1, "that some colony still carries"),
    }
