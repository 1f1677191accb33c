"""Identities that a particle simulation must meet at its own N and times."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import (
    budget,
    centre,
    moments,
    pair,
    shape,
    snapshots,
)
from selfreset.models.particles.known_functions import keywords_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions.formulas import plainest
from selfreset.verification.check import ROUNDING, Check

_STIFFEST = 1e7  # rate × time, beyond which a matrix exponential loses the digits that we need


def checks(job: xr.Dataset) -> Iterator[Check]:
    """The checks that hold for this job. The all-pairs method has a step error, and gets none."""
    given = plainest(ParticleParameters.checked(keywords_of(job.attrs)))
    if given.method == "all-pairs" or given.times[-1] == 0 or _lost_in_rounding(given):
        return
    for family in (centre, moments, budget, pair, snapshots, shape):
        yield from family.checks(job, given)


def _lost_in_rounding(given: ParticleParameters) -> bool:
    """Is the cloud so far out, or its rates so extreme, that floating point cannot resolve it?"""
    end, rate = given.times[-1], given.fastest_rate
    push = abs(given.drift) + (abs(given.force[0]) if isinstance(given.force, list) else 0)
    farthest = np.abs([*given.start_points, given.home]).max() + push * end + given.partition_noise
    narrowest = np.sqrt(min(end, 1 / rate if rate else end) / given.n)
    return bool(ROUNDING * farthest > narrowest or rate * end > _STIFFEST)
