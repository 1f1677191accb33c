"""Where the rate of a reset does not depend on the distance, the low moments are known exactly."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import DIFFUSION, slopes_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions import closed_forms
from selfreset.models.particles.predictions.formulas import SQUARE_OF_MEAN
from selfreset.prediction import MEAN_FIELD
from selfreset.verification.check import Check, check_mean, mean_is_gaussian

_MOST_LOG_VARIANCE = 0.05  # σ²t, beyond which geometric noise is too skewed to test
_RESETS = "rho", "fraction", "partition_noise", "extrinsic_rate", "pause", "reset_to"
_KEYS = (*_RESETS, "drift", "trap", "diffusion", "length")


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    """A replica's sample is its average over the output times."""
    times = np.array(given.times)
    used = (times > 0) & ((given.volatility or 0) ** 2 * times <= _MOST_LOG_VARIANCE)
    if given.start or given.force or given.time_step or not used.any():
        return
    known = closed_forms(given)

    def expected(name: str, each: ParticleParameters) -> float:
        answer = (known if each is given else closed_forms(each)).get(name, known[name])
        return float(answer.values.reshape(len(times), -1)[used, 0].mean())

    for name, series in _measured(job, given).items():
        if name not in known or known[name].method == MEAN_FIELD:
            continue
        values, exact = series[:, used].mean(axis=1), expected(name, given)
        if not (np.isfinite(exact) and samples.testable(values, given)):
            continue
        if name == SQUARE_OF_MEAN and not mean_is_gaussian(values):
            continue  # it is skewed however large the ensemble
        slopes = dict(slopes_of(partial(expected, name), given, *_KEYS, *given.law.needs))
        if name == "variance" and _is_all_from_diffusion(given):
            slopes[DIFFUSION] = exact
        if name == "mean" and (given.noise == "geometric" or given.space == "box"):
            slopes = {}  # no parameter moves it, but a wrong Itô term or wall would
        error = known[name].error
        allowance = 0.0 if error is None else float(error[used].mean())
        allowance += samples.STEP_BIAS * abs(exact) if given.stepped else 0
        yield check_mean(f"{name}, averaged over time", values, exact, slopes, allowance)


def _measured(job: xr.Dataset, given: ParticleParameters) -> dict[str, np.ndarray]:
    """By replica and time. A mean that no reset moves is left to `centre`."""
    found = {name: samples.series(job, name) for name in samples.main_observables(job, given)}
    is_moved = given.return_rate or given.rule != "midpoint"
    if samples.holds(job, "mean") and (is_moved or given.volatility or given.space == "box"):
        means = samples.means(job)
        found["mean"] = means[..., 0]
        if is_moved and given.scheme == "cooperative":
            found[SQUARE_OF_MEAN] = (means**2).sum(axis=2)
    return found


def _is_all_from_diffusion(given: ParticleParameters) -> bool:
    pushed = given.drift and given.return_rate
    others = given.partition_noise or pushed or given.length or given.reset_to
    return given.motion == "brownian" and given.noise != "geometric" and not others
