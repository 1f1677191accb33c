"""The moments that obey closed equations, each with the options for which it does."""

from typing import Any, NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.prediction import EXACT
from selfreset.theory import particles, rules

KERNELS = ("algebraic", "exponential", "gaussian", "cutoff", FUNCTION)


def _is_linear(force: Any) -> bool:
    return not callable(force) and not any((force or [])[2:])


# What may be set without being named below: any scheme and kernel, and a linear force.
_LINEAR = Scope(
    scheme=("cooperative", "extrinsic", "free"),
    kernel=KERNELS,
    alpha=ANY,
    dim=ANY,
    drift=ANY,
    trap=ANY,
    force=_is_linear,
)
WHITE = _LINEAR.but(
    rule=("midpoint", "one-sided", "uniform", "copy"),
    fraction=ANY,
    partition_noise=ANY,
    extrinsic_rate=ANY,
    start=ANY,
    noise=("white", "coloured"),
    correlation_time=(None, 0),
)
_ANY_NOISE = WHITE.but(
    noise=("white", "coloured", "geometric"), correlation_time=ANY, volatility=ANY
)
_COLOURED = _LINEAR.but(scheme=("cooperative", "free"), noise="coloured", correlation_time=ANY)
_GEOMETRIC = _LINEAR.but(scheme=("cooperative", "free"), noise="geometric", volatility=ANY, trap=0)


class Answer(NamedTuple):
    values: np.ndarray  # by time first
    method: str = EXACT
    note: str = "An identity that holds at any N and time."
    error: np.ndarray | None = None


def moments(given: ParticleParameters) -> dict[str, Answer]:
    if not _ANY_NOISE.covers(given):
        return {}
    constant, slope, *_ = [*(given.force or []), 0, 0]  # type: ignore[misc]
    given = given.model_copy(update={"drift": given.drift + constant, "trap": given.trap - slope})
    found = {"mean": Answer(_mean(given))}
    is_constant = given.kernel == "algebraic" and not given.alpha
    if (is_constant or not pair_density(given)) and (variance := _variance(given)) is not None:
        found["variance"] = Answer(variance)
        if is_constant:  # K is ½, and the mean square distance of a pair is twice the variance
            found["contraction"] = found["variance"]
    return found


def pair_density(given: ParticleParameters) -> float:
    return given.rho if given.scheme == "cooperative" else 0.0


def return_rate(given: ParticleParameters) -> float:
    return given.rho / 2 if given.scheme == "extrinsic" else given.extrinsic_rate


def _starts(given: ParticleParameters) -> np.ndarray:
    return np.array(given.start or [[float(given.noise == "geometric")] * given.dim])


def _mean(given: ParticleParameters) -> np.ndarray:
    """Every named rule treats the partners alike on average, so pairs never move this mean."""
    rate, times = return_rate(given), np.array(given.times)[:, None]
    pull = given.drift * (np.arange(given.dim) == 0) + rate * (given.noise == "geometric")
    mean = particles.cloud_mean(times, pull, given.trap + rate, _starts(given).mean(axis=0))
    return mean if given.dim > 1 else mean[:, 0]


def _variance(given: ParticleParameters) -> np.ndarray | None:
    """For pairs whose rate does not depend on their distance."""
    times, rho, points = given.times, pair_density(given), _starts(given)
    if WHITE.covers(given):
        keys = "rule", "fraction", "partition_noise", "dim", "trap", "drift"
        return rules.moments(
            times,
            rho,
            given.n,
            extrinsic_rate=return_rate(given),
            start_mean=points.mean(axis=0),
            start_variance=points.var(axis=0).sum() * given.n / (given.n - 1),
            **{key: getattr(given, key) for key in keys},
        ).variance
    if _COLOURED.covers(given) and given.correlation_time:
        memory = given.correlation_time
        return particles.coloured_variance(times, rho, memory, given.dim, given.trap)
    if _GEOMETRIC.covers(given):
        return given.dim * particles.geometric_variance(times, rho, given.volatility or 0, given.n)
    return None
