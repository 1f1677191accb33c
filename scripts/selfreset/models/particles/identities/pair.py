"""Identities of one pair or group. Their kernel shares no code with the engine's."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import slopes_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions.formulas import KERNELS
from selfreset.parameters.parts import ANY, Scope
from selfreset.theory.pair import distance_law, named_kernel
from selfreset.verification.check import (
    ENOUGH_TO_TELL,
    Check,
    check_agreement,
    check_estimate,
    check_share,
    gaussian_error,
)

# The grid is accurate for times, densities, traps and exponents within these bounds.
_TIMES = (1e-6, 1e6)
_MOST_RATE = 1e4
_STEEPEST_KERNEL = 10
_PAIR = Scope(
    **dict.fromkeys(("alpha", "dim", "drift", "trap"), ANY),
    n=2,
    kernel=KERNELS,
    noise=("white", "coloured"),
    correlation_time=(None, 0),
)
# In units of how far a pair's distance diffuses: a start that is far, and where K is compared.
_FAR, _REACH = 20, 5
_NEARLY_CONSTANT = 0.1


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    is_one_group = given.n == given.group_size and given.scheme == "cooperative"
    if not is_one_group or callable(given.kernel) or not given.reports_moments:
        return
    distances = np.sqrt(2 * samples.series(job, "variance"))
    # The budget trusts the recorded δ²K(δ). For one pair that has no noise at all.
    exact = distances**2 * named_kernel(given.kernel, given.alpha)(distances)
    exact[np.abs(distances - 1) < 1e-6] = np.nan  # rounding could put these across a cut-off
    name = "largest gap between the recorded and the true δ²K(δ)"
    yield from check_agreement(name, samples.series(job, "contraction"), exact)

    if _PAIR.covers(given):
        yield from _mean_distance(given, distances[:, -1])
    elif _PAIR.but(trap=0, start=ANY).covers(given):
        yield from _first_meeting(given, distances[:, -1])


def _first_meeting(given: ParticleParameters, distances: np.ndarray) -> Iterator[Check]:
    """A pair that starts far apart resets at a nearly constant rate, however small its K."""
    time, points = given.times[-1], np.array(given.start)
    apart, blur = float(np.linalg.norm(points[0] - points[-1])), 2 * (given.dim * time) ** 0.5
    if apart < _FAR * blur:
        return
    kernel = named_kernel(str(given.kernel), given.alpha)(
        apart + _REACH * blur * np.array([0, -1, 1])
    )
    due, most, least = given.rho / 2 * time * kernel
    if not most - least < _NEARLY_CONSTANT * due:
        return
    # The wandering of the distance cancels to first order.
    allowance = abs(most + least - 2 * due) + (most - least) ** 2 / _REACH**2
    staying, exact = int((distances > apart / 2).sum()), float(np.exp(-due))
    slopes = {"particles: reset rate of distant pairs": -due * exact}
    name = f"share of pairs at K = {kernel[0]:.2g} that have not met"
    yield check_share(name, staying, len(distances), exact, slopes, allowance * exact)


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
        keys = ("rho", "trap", *(["alpha"] if given.kernel == "algebraic" else []))
        yield check_estimate(
            f"mean distance of the pair at t = {time:g}",
            distances.mean(),
            error,
            fine + (fine - rough) / 3,
            slopes_of(lambda each: np.dot(*law(each, 2)), given, *keys),
            allowance=abs(fine - rough) / 3 + 1e-4 * fine,
        )
