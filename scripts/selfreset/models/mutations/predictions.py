"""What the branching process of a mutation's carriers expects."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from selfreset.models.fungi.predictions import INTRACTABLE
from selfreset.prediction import EXACT, predicted, unknown
from selfreset.theory.fungi import Fungus, mutation_reaches


def predict(job: xr.Dataset, given: dict[str, Any], _: Collection[str]) -> dict[str, xr.DataArray]:
    fungus, note = Fungus.described_by(given), "The recursion of the branching process."
    return {
        fate: predicted(
            job[fate],
            mutation_reaches(fungus, nuclei, given["generations"])[job["generation"]],
            EXACT,
            note,
        )
        if fungus.tractable
        else unknown(job[fate], INTRACTABLE)
        for fate, nuclei in (("fixed", fungus.spore_size), ("surviving", 1))
    }
