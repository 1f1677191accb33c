"""Identities that a particle simulation must meet at its own N and times."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy import integrate, stats

from selfreset.models.particles import pair_identities
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.quantities import DIFFUSION, quantity, slopes_of
from selfreset.models.particles.resetting import STORED_FUNCTION
from selfreset.theory import particles as exact
from selfreset.verification.check import (
    ENOUGH_TO_TELL,
    ROUNDING,
    Check,
    check_mean,
    mean_is_gaussian,
)

# A squared position has a skewness of about 7, which this many particles average away.
_ENOUGH_PARTICLES = 100_000
_ENOUGH_RARE_RESETS = 10_000
_MOST_LOG_VARIANCE = 0.05  # σ²t, beyond which geometric noise is more skewed than that
_BUDGET_SPAN = 2.0  # later, kernels that fall quickly have grown heavy tails
_STIFFEST = 1e7  # rate × time, beyond which a matrix exponential loses the digits that we need


def checks(job: xr.Dataset) -> Iterator[Check]:
    """The checks that hold for this job. The all-pairs method has a step error, and gets none."""
    stored = json.loads(job.attrs["parameters"])
    # A file keeps only the name of a user's function, so another one stands in for it.
    functions = {
        key: abs for key, value in stored.items() if str(value).startswith(STORED_FUNCTION)
    }
    given = ParticleParameters.checked(stored | functions)
    if given.method == "all-pairs" or given.times[-1] == 0 or _lost_in_rounding(job, given):
        return
    if given.scheme != "extrinsic" and given.noise != "geometric":
        yield from _centre_of_mass(job, given)
    if not given.start:
        yield from _moments(job, given)
        yield from _variance_budget(job, given)
    yield from pair_identities.checks(job, given)


def _lost_in_rounding(job: xr.Dataset, given: ParticleParameters) -> bool:
    """Is the cloud so far out, or its rates so extreme, that floating point cannot resolve it?"""
    end, rate = given.times[-1], given.fastest_rate
    farthest = np.abs(given.start or 0).max() + abs(given.drift) * end
    narrowest = np.sqrt(min(end, 1 / rate if rate else end) / given.n)
    return bool(ROUNDING * farthest > narrowest or rate * end > _STIFFEST)


def _testable(samples: np.ndarray, given: ParticleParameters) -> bool:
    if samples.size >= ENOUGH_TO_TELL:
        return mean_is_gaussian(samples)
    return samples.size > 1 and given.n * samples.size >= _ENOUGH_PARTICLES


def _means(job: xr.Dataset, given: ParticleParameters) -> np.ndarray:
    """By replica, time and axis."""
    return (
        job["mean"]
        .transpose("replica", "time", ...)
        .values.reshape(-1, len(given.times), given.dim)
    )


def _centre_of_mass(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    """A reset leaves the mean alone, so for any kernel it is exactly Gaussian."""
    if "mean" not in job:  # a sweep over dim drops it
        return
    means = _means(job, given)
    start = np.mean(given.start or [[0.0] * given.dim], axis=0)

    def expected(each: ParticleParameters) -> float:
        return float(exact.cloud_mean(each.times[-1], each.drift, each.trap, start[0]))

    if len(means) > 1:
        slopes = slopes_of(expected, given, "drift", "trap")
        yield check_mean("the mean follows the force", means[:, -1, 0], expected(given), slopes)
    if given.correlation_time:
        return
    steps = np.diff(given.times, prepend=0)[:, None]
    before = np.concatenate([np.broadcast_to(start, means[:, :1].shape), means[:, :-1]], axis=1)
    drift = given.drift * (np.arange(given.dim) == 0)
    kicks = means - exact.cloud_mean(steps, drift, given.trap, before)  # type: ignore[arg-type]
    moving = steps[:, 0] > ROUNDING * given.times[-1]
    squares = kicks[:, moving] ** 2 / exact.variance_of_mean(steps[moving], given.n, given.trap)
    chi_squared, total = stats.chi2(squares.size), squares.sum()
    p_value = 2 * float(min(chi_squared.cdf(total), chi_squared.sf(total)))
    name, error = "the mean diffuses with constant 1/N (ratio)", float(np.sqrt(2 / squares.size))
    yield Check(name, float(squares.mean()), error, 1.0, p_value, {DIFFUSION: 1.0})


def _moments(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    """Each replica gives one sample: its average over the output times."""
    times = np.array(given.times)
    used = (times > 0) & ((given.volatility or 0) ** 2 * times <= _MOST_LOG_VARIANCE)
    if not used.any() or _hangs_on_rare_resets(given):
        return

    def variance(each: ParticleParameters) -> float:
        return float(np.mean(_exact_variance(times[used], each)))

    def mean(each: ParticleParameters) -> float:
        return float(exact.extrinsic_mean(times[used], each.rho, each.drift, each.trap).mean())

    samples = job["variance"].transpose("replica", "time").values[:, used].mean(axis=1)
    if _testable(samples, given) and np.isfinite(variance(given)):
        slopes = dict(slopes_of(variance, given, "rho", "trap", "correlation_time", "volatility"))
        if given.noise != "geometric" and (given.scheme != "extrinsic" or not given.drift):
            slopes[DIFFUSION] = variance(given)
        yield check_mean("variance, averaged over time", samples, variance(given), slopes)
    if "mean" not in job:
        return
    samples = _means(job, given)[:, used, 0].mean(axis=1)
    if not _testable(samples, given):
        return
    if given.noise == "geometric":
        if not given.trap:
            yield check_mean("geometric noise leaves the mean at 1", samples, 1.0)
    elif given.scheme == "extrinsic":
        slopes = dict(slopes_of(mean, given, "rho", "drift", "trap"))
        yield check_mean("mean, averaged over time", samples, mean(given), slopes)


def _hangs_on_rare_resets(given: ParticleParameters) -> bool:
    """Under a strong drift, the few particles that were sent home make most of the variance."""
    end = given.times[-1]
    resets = given.n * given.replicas * exact.extrinsic_rate(given.rho) * end
    narrow = min(end, 1 / given.trap if given.trap else end)
    strong = given.drift**2 * narrow > 10 or bool(given.drift and given.correlation_time)
    return given.scheme == "extrinsic" and strong and resets * narrow / end < _ENOUGH_RARE_RESETS


def _exact_variance(times: np.ndarray, given: ParticleParameters) -> np.ndarray | float:
    """NaN where none is known."""
    rho, dim, trap = given.rho * (given.scheme != "free"), given.dim, given.trap
    if given.scheme == "extrinsic":
        white = given.noise != "geometric" and not given.correlation_time
        return exact.extrinsic_variance(times, rho, given.drift, dim, trap) if white else np.nan
    if rho and (given.kernel != "algebraic" or given.alpha):
        return np.nan
    if given.volatility is not None:
        variance = dim * exact.geometric_variance(times, rho, given.volatility, given.n)
        return np.nan if trap else variance
    if given.correlation_time:
        return exact.coloured_variance(times, rho, given.correlation_time, dim, trap)
    return exact.cooperative_variance(times, rho, dim, trap)


def _variance_budget(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    """ds²/dt = 2d − 2ks² − (ϱ/4)⟨δ²K⟩ for any kernel, where the times are dense enough."""
    if given.scheme != "cooperative" or given.noise == "geometric" or given.correlation_time:
        return
    early = (
        job[["variance", "contraction"]]
        .sel(time=slice(0, _BUDGET_SPAN))
        .transpose("replica", "time")
    )
    times, variance = early["time"].values, early["variance"].values
    if len(times) < 9 or np.diff(times).max() * max(given.fastest_rate, 8) > 0.5:
        return
    spreading = np.full(variance.shape, 2.0 * given.dim)
    terms = {
        DIFFUSION: spreading,
        quantity("trap", given): -2 * given.trap * variance,
        quantity("rho", given): exact.variance_growth(early["contraction"], given.rho, given.dim)
        - spreading,
    }
    growth = sum(terms.values())
    gained, integral = variance[:, -1] - variance[:, 0], integrate.simpson(growth, x=times)
    if not _testable(gained - integral, given):
        return
    yield check_mean(
        "the variance gains what diffusion adds and resets do not take",
        gained - integral + integral.mean(),
        integral.mean(),
        {name: integrate.simpson(term.mean(axis=0), x=times) for name, term in terms.items()},
        # The gap to the trapezoid rule overstates the error of Simpson's.
        allowance=abs((integral - integrate.trapezoid(growth, x=times)).mean()),
    )
