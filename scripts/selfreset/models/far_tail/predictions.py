"""What theory expects of the share of a stationary cloud beyond each distance."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.far_tail.parameters import FarTailParameters
from selfreset.prediction import (
    EXACT,
    MEAN_FIELD,
    Theory,
    blank,
    options_beyond,
    predicted,
    unknown,
)
from selfreset.theory.far_tail import stationary_share
from selfreset.theory.stationary import cooperative_share

SAMPLING = ("rho", "distances", "smallest_share", "tracers", "replicas")


def predict(_: xr.Dataset, stored: dict[str, Any], __: Collection[str]) -> Theory:
    given = FarTailParameters.checked(stored)
    distances = np.array(given.distances)
    axis = distances, "distance from the centre", "δ₀"
    like = blank("share of particles beyond the distance", distance=axis)
    if others := options_beyond(given, *SAMPLING, "alpha"):
        reason = f"The tail is solved for the paper's kernel and rule on a line, not with {others}."
        return {"share": unknown(like, reason)}
    if given.alpha == 0:
        note = "From the cloud's characteristic function."
        return {"share": predicted(like, cooperative_share(distances, given.rho), EXACT, note)}
    try:
        share, error = stationary_share(distances, given.rho, given.alpha)
    except InputError as problem:
        return {"share": unknown(like, f"The mean field has no solution here: {problem}.")}
    note = "The stationary mean field, as far out as its grid is accurate."
    return {"share": predicted(like, share, MEAN_FIELD, note, error)}
