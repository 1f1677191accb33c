"""Identities of the far tail: the whole of it at α = 0, and its exponent at α = 2."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.far_tail.parameters import FarTailParameters
from selfreset.models.far_tail.predictions import SAMPLING
from selfreset.parameters.stored_functions import stored_keywords
from selfreset.prediction import options_beyond
from selfreset.theory.stationary import cooperative_share
from selfreset.theory.transition import tail_exponent
from selfreset.verification.check import Check, check_mean, slope

_FEWEST_REPLICAS = 4
_BIAS = 0.1  # over the tracers in a shell: a bound on the relative bias of so small a cloud
# Beyond this distance and below this share, the tail at α = 2 is a power law to within _BENDING.
_FAR, _RARE, _BENDING = 300, 1e-5, 2e-3


def checks(job: xr.Dataset) -> Iterator[Check]:
    given = FarTailParameters.checked(stored_keywords(job.attrs))
    share = job["share"].dropna("distance")
    if share.sizes["replica"] < _FEWEST_REPLICAS or options_beyond(
        given, *SAMPLING, "alpha", "dim"
    ):
        return
    if given.alpha == 0 and given.dim == 1:
        mean = share.mean("replica")
        outer = share["distance"].values[(mean < 0.5).values]
        for distance in np.unique(outer[[0, len(outer) // 2, -1]]) if outer.size else ():
            yield _exact_share(share.sel(distance=distance), distance, given)
    far = share.isel(distance=(share["distance"] >= _FAR) & (share.mean("replica") < _RARE))
    if given.alpha == 2 and far.sizes["distance"] > 1:
        yield _exponent(far, given)


def _exact_share(share: xr.DataArray, distance: float, given: FarTailParameters) -> Check:
    def exact(factor: float) -> float:
        return float(cooperative_share(distance, factor * given.rho))

    identity = f"share beyond χ = {distance:.4g}, over the exact one"
    slopes = {"far tail: reset rate": slope(exact) / exact(1)}
    return check_mean(identity, share / exact(1), 1, slopes, _BIAS / given.tracers)


def _exponent(far: xr.DataArray, given: FarTailParameters) -> Check:
    near, outer = far["distance"].values[[0, -1]]
    span = np.log(outer / near)
    measured = np.log(far.sel(distance=near) / far.sel(distance=outer)) / span + given.dim

    def exact(factor: float) -> float:
        return tail_exponent(factor * given.rho, given.dim)

    identity = f"exponent of the density from χ = {near:.3g} to {outer:.3g}"
    slopes = {"far tail: rate of distant pairs": slope(exact)}
    return check_mean(identity, measured, exact(1), slopes, _BENDING / span)
