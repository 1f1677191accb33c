"""Where the rate of a reset does not depend on the distance, the low moments are known exactly."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import DIFFUSION, slopes_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.theory import particles, rules
from selfreset.verification.check import Check, check_mean, mean_is_gaussian

_MOST_LOG_VARIANCE = 0.05  # σ²t, beyond which geometric noise is too skewed to test
_RULE_KEYS = ("fraction", "partition_noise", "extrinsic_rate")
_KEYS = ("rho", "drift", "trap", "correlation_time", "volatility", *_RULE_KEYS)


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    """A replica's sample is its average over the output times."""
    times = np.array(given.times)
    used = (times > 0) & ((given.volatility or 0) ** 2 * times <= _MOST_LOG_VARIANCE)
    if given.start or given.force or callable(given.rule) or not used.any():
        return
    measured = {"variance": samples.series(job, "variance")}
    if "mean" in job:
        means = samples.means(job)
        measured |= {"mean": means[..., 0], "square of the mean": (means**2).sum(axis=2)}

    def expected(name: str, each: ParticleParameters) -> float:
        return float(np.mean(_exact(times[used], each)[name]))

    for name in filter(measured.__contains__, _exact(times[used], given)):
        values, exact = measured[name][:, used].mean(axis=1), expected(name, given)
        # The square of a mean is skewed however large the ensemble.
        if not samples.testable(values, given) or (
            "square" in name and not mean_is_gaussian(values)
        ):
            continue
        slopes = dict(slopes_of(partial(expected, name), given, *_KEYS))
        if name == "variance" and _is_all_from_diffusion(given):
            slopes[DIFFUSION] = exact
        if name == "mean" and given.noise == "geometric":
            slopes = {}  # no parameter moves it, but a wrong Itô term would
        yield check_mean(f"{name}, averaged over time", values, exact, slopes)


def _is_all_from_diffusion(given: ParticleParameters) -> bool:
    sent_home = given.scheme == "extrinsic" or given.extrinsic_rate
    return not (given.noise == "geometric" or given.partition_noise or (given.drift and sent_home))


def _exact(times: np.ndarray, given: ParticleParameters) -> dict[str, np.ndarray]:
    """Those moments that are known, but for a mean that `centre` checks."""
    rho, dim, trap, drift = given.rho * (given.scheme != "free"), given.dim, given.trap, given.drift
    white = given.noise != "geometric" and not given.correlation_time
    if given.scheme == "extrinsic":
        if given.noise == "geometric":
            return {}
        variance = particles.extrinsic_variance(times, rho, drift, dim, trap)
        mean = {"mean": particles.extrinsic_mean(times, rho, drift, trap)}
        return {"variance": variance, **mean} if white else mean
    if rho and (given.kernel != "algebraic" or given.alpha):
        return {}
    if not given.meets_halfway or given.extrinsic_rate:
        return _under_another_rule(times, given) if white else {}
    if given.volatility is not None:
        variance = dim * particles.geometric_variance(times, rho, given.volatility, given.n)
        return {} if trap else {"variance": variance, "mean": np.ones_like(times)}
    if memory := given.correlation_time:
        return {"variance": particles.coloured_variance(times, rho, memory, dim, trap)}
    return {"variance": particles.cooperative_variance(times, rho, dim, trap)}


def _under_another_rule(times: np.ndarray, given: ParticleParameters) -> dict[str, np.ndarray]:
    options = {key: getattr(given, key) for key in ("rule", "dim", "trap", "drift", *_RULE_KEYS)}
    variance, mean, square = rules.moments(times, given.rho, given.n, **options)
    if given.rule == "midpoint" and not given.extrinsic_rate:
        return {"variance": variance}
    return {"variance": variance, "mean": mean, "square of the mean": square}
