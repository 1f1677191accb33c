"""For any kernel, ds²/dt = 2dD + 2 cov(χ, F) − c(ϱ/4)⟨δ²K⟩, and dm/dt = ⟨F⟩.

Here F is the whole force. Where the output times are dense, the right-hand sides are integrated
from what the run recorded. That the recorded δ²K is the true one is checked in `pair`.
"""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from numpy.polynomial import Polynomial
from scipy import integrate

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import DIFFUSION, quantity
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions.formulas import WHITE, pair_density
from selfreset.parameters.parts import ANY
from selfreset.theory.rules import strength
from selfreset.verification.check import Check, check_mean

_SPAN = 2.0  # later, kernels that fall quickly have grown heavy tails
_LEAST_TIMES = 9
_MOST_STEPS = 20  # of a force between two times; its step follows the steepest slope in reach
_BALANCED = WHITE.but(
    start=None, partition_noise=0, extrinsic_rate=0, force=ANY, group=(ANY, "all"), diffusion=ANY
)


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if not _has_a_budget(given):
        return
    early = job.sel(time=slice(0, _SPAN))
    times, variance = early["time"].values, samples.series(early, "variance")
    fastest = max(given.fastest_rate, 8, 0.5 / (_MOST_STEPS * given.step) if given.force else 0)
    if len(times) < _LEAST_TIMES or np.diff(times).max() * fastest > 0.5:
        return
    terms = {
        DIFFUSION: np.full(variance.shape, 2 * given.dim * np.mean(given.diffusion)),
        quantity("trap", given): -2 * given.trap * variance,
    }
    if given.scheme == "cooperative":
        rate = strength(str(given.rule), given.fraction, given.n) * pair_density(given) / 4
        terms[quantity("rho", given)] = -rate * samples.series(early, "contraction")
    if given.force:
        mean = samples.series(early, "mean")
        push, covariance = _averages_of_force(early, given)
        terms[quantity("force", given)] = 2 * covariance
        pushes = {
            quantity("force", given): push,
            quantity("drift", given): np.full(mean.shape, given.drift),
            quantity("trap", given): -given.trap * mean,
        }
        yield from _balance("the mean moves as the force pushes", times, mean, pushes, given)
    name = "the variance gains what diffusion adds and resets do not take"
    yield from _balance(name, times, variance, terms, given)


def _has_a_budget(given: ParticleParameters) -> bool:
    if not _BALANCED.covers(given):
        return False
    if not given.force:
        return given.scheme == "cooperative"
    # The moments are recorded up to the fourth, and a force that throws particles out skews them.
    force = Polynomial(np.array(given.force)).trim()
    holds = force.degree() < 2 or (force.degree() == 3 and force.coef[-1] < 0)
    return holds and given.scheme != "extrinsic" and not given.time_step


def _averages_of_force(job: xr.Dataset, given: ParticleParameters) -> tuple[np.ndarray, np.ndarray]:
    """⟨F⟩ and cov(χ, F) in each ensemble, from the cubic's Taylor series about its mean."""
    sample_factor = given.n / (given.n - 1)
    second = samples.series(job, "variance") / sample_factor
    third = np.nan_to_num(samples.series(job, "skewness") * second**1.5)  # NaN at the start
    fourth = np.nan_to_num((samples.series(job, "kurtosis") + 3) * second**2)
    force, mean = Polynomial(np.array(given.force)), samples.series(job, "mean")
    f0, f1, f2, f3 = (force.deriv(k)(mean) / factorial for k, factorial in enumerate((1, 1, 2, 6)))
    return f0 + f2 * second + f3 * third, sample_factor * (f1 * second + f2 * third + f3 * fourth)


def _balance(
    identity: str,
    times: np.ndarray,
    total: np.ndarray,
    terms: dict[str, np.ndarray],
    given: ParticleParameters,
) -> Iterator[Check]:
    """Each term is proportional to its quantity, so its integral is the slope."""
    growth = np.sum(list(terms.values()), axis=0)
    expected = integrate.simpson(growth, x=times)
    surplus = total[:, -1] - total[:, 0] - expected
    if not samples.testable(surplus, given):
        return
    slopes = {name: integrate.simpson(term.mean(axis=0), x=times) for name, term in terms.items()}
    # The gap to the trapezoid rule overstates the error of Simpson's.
    allowance = abs((expected - integrate.trapezoid(growth, x=times)).mean())
    if given.force:
        allowance += samples.STEP_BIAS * sum(map(abs, slopes.values()))
    yield check_mean(identity, surplus + expected.mean(), expected.mean(), slopes, allowance)
