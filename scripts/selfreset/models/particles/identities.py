"""Identities that a particle simulation must meet at its own N and times."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy import integrate, stats

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.theory import particles as exact
from selfreset.verification.check import ENOUGH_TO_TELL, Check, check_mean, mean_is_gaussian

# A squared position has a skewness of about 7, which this many particles average away.
_ENOUGH_PARTICLES = 100_000
_MOST_LOG_VARIANCE = 0.05  # σ²t, beyond which geometric noise is more skewed than that
_BUDGET_SPAN = 2.0  # later, kernels that fall quickly have grown heavy tails


def checks(job: xr.Dataset) -> Iterator[Check]:
    """The checks that hold for this job. The all-pairs method has a step error, and gets none."""
    stored = json.loads(job.attrs["parameters"])
    kernel = "algebraic" if stored["kernel"] == "algebraic" else "cutoff"  # the rest are alike here
    given = ParticleParameters.checked(stored | {"kernel": kernel})
    if given.method == "all-pairs" or given.times[-1] == 0:
        return
    if given.scheme != "extrinsic" and given.noise != "geometric":
        yield from _centre_of_mass(job, given)
    if not given.start:
        yield from _moments(job, given)
        yield from _variance_budget(job, given)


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
    if len(means) > 1:
        expected = exact.cloud_mean(given.times[-1], given.drift, given.trap, start[0])
        yield check_mean("the mean follows the force", means[:, -1, 0], float(expected))
    if given.correlation_time:
        return
    steps = np.diff(given.times, prepend=0)[:, None]
    before = np.concatenate([np.broadcast_to(start, means[:, :1].shape), means[:, :-1]], axis=1)
    drift = given.drift * (np.arange(given.dim) == 0)
    kicks = means - exact.cloud_mean(steps, drift, given.trap, before)  # type: ignore[arg-type]
    moving = steps[:, 0] > 0
    squares = kicks[:, moving] ** 2 / exact.variance_of_mean(steps[moving], given.n, given.trap)
    chi_squared, total = stats.chi2(squares.size), squares.sum()
    p_value = 2 * float(min(chi_squared.cdf(total), chi_squared.sf(total)))
    name = "the mean diffuses with constant 1/N (ratio)"
    yield Check(name, float(squares.mean()), float(np.sqrt(2 / squares.size)), 1.0, p_value)


def _moments(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    """Each replica gives one sample: its average over the output times."""
    times = np.array(given.times)
    used = (times > 0) & ((given.volatility or 0) ** 2 * times <= _MOST_LOG_VARIANCE)
    expected = _exact_variance(times[used], given) if used.any() else None
    if expected is None:
        return
    samples = job["variance"].transpose("replica", "time").values[:, used].mean(axis=1)
    if _testable(samples, given):
        yield check_mean("variance, averaged over time", samples, float(expected.mean()))
    if given.scheme == "extrinsic" and "mean" in job:
        mean = exact.extrinsic_mean(times[used], given.rho, given.drift, given.trap).mean()
        samples = _means(job, given)[:, used, 0].mean(axis=1)
        if _testable(samples, given):
            yield check_mean("mean, averaged over time", samples, float(mean))


def _exact_variance(times: np.ndarray, given: ParticleParameters) -> np.ndarray | None:
    rho, dim, trap = given.rho * (given.scheme != "free"), given.dim, given.trap
    if given.scheme == "extrinsic":
        white = given.noise != "geometric" and not given.correlation_time
        return exact.extrinsic_variance(times, rho, given.drift, dim, trap) if white else None
    if rho and (given.kernel != "algebraic" or given.alpha):
        return None
    if given.volatility is not None:
        return (
            None if trap else dim * exact.geometric_variance(times, rho, given.volatility, given.n)
        )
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
    growth = exact.variance_growth(early["contraction"].values, given.rho, given.dim)
    growth -= 2 * given.trap * variance
    gained, integral = variance[:, -1] - variance[:, 0], integrate.simpson(growth, x=times)
    if not _testable(gained - integral, given):
        return
    check = check_mean("", gained - integral, 0.0)
    # The gap to the trapezoid rule overstates the error of Simpson's, and widens the tolerance.
    error = check.error + abs((integral - integrate.trapezoid(growth, x=times)).mean())
    p_value = 2 * stats.t.sf(abs(check.measured) / error, len(gained) - 1)
    name = "the variance gains what diffusion adds and resets do not take"
    yield Check(name, float(gained.mean()), float(error), float(integral.mean()), float(p_value))
