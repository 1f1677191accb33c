"""Identities of two particles. Their kernel is the theory's, and shares no code with the engine."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.quantities import slopes_of
from selfreset.theory.pair import distance_law, named_kernel
from selfreset.verification.check import ENOUGH_TO_TELL, Check, check_estimate, gaussian_error

# The grid is accurate for times, densities, traps and exponents within these bounds.
_TIMES = (1e-6, 1e6)
_MOST_RATE = 1e4
_STEEPEST_KERNEL = 10


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if given.n == 2 and given.scheme == "cooperative" and not callable(given.kernel):
        distances = np.sqrt(2 * job["variance"].transpose("replica", "time").values)
        yield from _recorded_kernel(job, given, distances)
        if not (given.start or given.noise == "geometric" or given.correlation_time):
            yield from _mean_distance(given, distances[:, -1])


def _recorded_kernel(
    job: xr.Dataset, given: ParticleParameters, distances: np.ndarray
) -> Iterator[Check]:
    """The variance budget trusts the recorded δ²K(δ). For one pair that has no noise at all."""
    recorded = job["contraction"].transpose("replica", "time").values
    # Left out are a pair that has blown up, and one that rounding could put across a cut-off.
    usable = (distances < 1e100) & (np.abs(distances - 1) > 1e-6)
    if usable.any():
        distances, recorded = distances[usable], recorded[usable]
        exact = distances**2 * named_kernel(str(given.kernel), given.alpha)(distances)
        # A cloud far from the origin knows its own width to fewer digits.
        gap = (np.abs(recorded - exact) / (1 + exact)).max()
        yield check_estimate(
            "largest gap between the recorded and the true δ²K(δ)", gap, 0, 0, allowance=1e-6
        )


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
