"""Identities of two particles. Their kernel is the theory's, and shares no code with the engine."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import slopes_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.theory.pair import distance_law, named_kernel
from selfreset.verification.check import (
    ENOUGH_TO_TELL,
    Check,
    check_agreement,
    check_estimate,
    gaussian_error,
)

# The grid is accurate for times, densities, traps and exponents within these bounds.
_TIMES = (1e-6, 1e6)
_MOST_RATE = 1e4
_STEEPEST_KERNEL = 10


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if given.n != 2 or given.scheme != "cooperative" or callable(given.kernel):
        return
    distances = np.sqrt(2 * samples.series(job, "variance"))
    # The budget trusts the recorded δ²K(δ). For one pair that has no noise at all.
    exact = distances**2 * named_kernel(given.kernel, given.alpha)(distances)
    exact[np.abs(distances - 1) < 1e-6] = np.nan  # rounding could put these across a cut-off
    name = "largest gap between the recorded and the true δ²K(δ)"
    yield from check_agreement(name, samples.series(job, "contraction"), exact)

    white = given.noise != "geometric" and not given.correlation_time
    if white and given.meets_halfway and not (given.start or given.force or given.extrinsic_rate):
        yield from _mean_distance(given, distances[:, -1])


def _mean_distance(given: ParticleParameters, distances: np.ndarray) -> Iterator[Check]:
    time = given.times[-1]
    resolved = _TIMES[0] <= time <= _TIMES[1] and given.fastest_rate <= _MOST_RATE
    if len(distances) < ENOUGH_TO_TELL or not resolved or given.alpha > _STEEPEST_KERNEL:
        return

    def law(each: ParticleParameters, refinement: int = 1) -> tuple[np.ndarray, np.ndarray]:
        kernel = named_kernel(str(each.kernel), each.alpha)
        return distance_law(time, each.rho, kernel, each.dim, each.trap, refinement)

    fine_law = law(given, 4)
    if error := gaussian_error(*fine_law, len(distances)):
        rough, fine = np.dot(*law(given, 2)), np.dot(*fine_law)
        keys = ("rho", "trap", *["alpha"] * (given.kernel == "algebraic"))
        yield check_estimate(
            f"mean distance of the pair at t = {time:g}",
            distances.mean(),
            error,
            fine + (fine - rough) / 3,
            slopes_of(lambda each: np.dot(*law(each, 2)), given, *keys),
            allowance=abs(fine - rough) / 3 + 1e-4 * fine,
        )
