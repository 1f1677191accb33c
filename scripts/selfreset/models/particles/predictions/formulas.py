"""The moments that obey closed equations, each with the options for which it does."""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import expm

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.prediction import EXACT, MEAN_FIELD, NUMERICAL
from selfreset.theory import groups, particles, renewal, rules
from selfreset.theory.refinement import MOST_ERROR

KERNELS = ("algebraic", "exponential", "gaussian", "cutoff", FUNCTION)
SCHEMES = ("cooperative", "extrinsic", "free")
RULES = ("midpoint", "one-sided", "uniform", "copy")
CLOCKS = {
    "clock": ("own", "shared"),
    "waiting": ("exponential", "periodic", "gamma", "pareto"),
    "waiting_shape": ANY,
}
SQUARE_OF_MEAN = "square of the mean"  # no result holds it, but the verification uses it
_MANY_GROUPS = 100


def _is_linear(force: Any) -> bool:
    return not callable(force) and not any((force or [])[2:])


# What may be set without being named below: any scheme and kernel, and a linear force.
_LINEAR = Scope(
    scheme=SCHEMES, kernel=KERNELS, alpha=ANY, dim=ANY, drift=ANY, trap=ANY, force=_is_linear
)
WHITE = _LINEAR.but(
    rule=RULES,
    fraction=ANY,
    partition_noise=ANY,
    extrinsic_rate=ANY,
    start=ANY,
    noise=("white", "coloured"),
    correlation_time=(None, 0),
)
# Groups act on these moments as pairs do at another density, and species as one with their mean D.
_MIXED = {"n": ANY, "group": (ANY, "all"), "diffusion": ANY}
_ANY_CLOCK = WHITE.but(**_MIXED, **CLOCKS)
_MEAN = _ANY_CLOCK.but(
    noise=("white", "coloured", "geometric"), correlation_time=ANY, volatility=ANY
)
_UNRESET = _LINEAR.but(**_MIXED, scheme=("cooperative", "free"))
_COLOURED = _UNRESET.but(noise="coloured", correlation_time=ANY)
_GEOMETRIC = _UNRESET.but(noise="geometric", volatility=ANY, trap=0)
_GROUP_SHAPE = _LINEAR.but(group=lambda k: k != "all" and k > 2, fraction=ANY, force=None)


class Answer(NamedTuple):
    values: np.ndarray  # by time first
    method: str = EXACT
    note: str = "An identity that holds at any N and time."
    error: np.ndarray | None = None


def moments(given: ParticleParameters) -> dict[str, Answer]:
    if not _MEAN.covers(given):
        return {}
    constant, slope, *_ = [*(given.force or []), 0, 0]  # type: ignore[misc]
    given = given.model_copy(update={"drift": given.drift + constant, "trap": given.trap - slope})
    found = {"mean": _mean(given)}
    if has_constant_rate(given) or not pair_density(given):
        found |= _at_ticks(given) if given.has_clocks else _second_moments(given)
    if has_constant_rate(given) and "variance" in found:
        found["contraction"] = found["variance"]  # K is ½, and ⟨δ²⟩ is twice the variance
        if _GROUP_SHAPE.covers(given) and given.n >= _MANY_GROUPS * given.group_size:
            options = given.rho, given.group_size, given.fraction, given.trap
            note = "The limit of infinitely many particles, in closed form."
            found["kurtosis"] = Answer(groups.kurtosis(given.times, *options), MEAN_FIELD, note)
    return found


def has_constant_rate(given: ParticleParameters) -> bool:
    return given.kernel == "algebraic" and not given.alpha


def pair_density(given: ParticleParameters) -> float:
    """The density at which pairs would take as much variance as the groups do."""
    return given.rho * float(groups.strength(given.group_size)) * (given.scheme == "cooperative")


def return_rate(given: ResettingParameters) -> float:
    return given.rho / 2 if given.scheme == "extrinsic" else given.extrinsic_rate


def wait_of(given: ResettingParameters) -> renewal.Wait:
    return renewal.Wait(given.waiting, given.mean_wait, given.waiting_shape or 1)


def _starts(given: ParticleParameters) -> np.ndarray:
    return np.array(given.start or [[float(given.noise == "geometric")] * given.dim])


def _mean(given: ParticleParameters) -> Answer:
    """Every named rule treats the partners alike on average, so pairs never move this mean."""
    rate, times, start = return_rate(given), np.array(given.times)[:, None], _starts(given).mean(0)
    drift, origin = given.drift * (np.arange(given.dim) == 0), float(given.noise == "geometric")
    axes = slice(None) if given.dim > 1 else 0
    if not (rate and given.has_clocks):
        pull = drift + rate * origin
        return Answer(particles.cloud_mean(times, pull, given.trap + rate, start)[:, axes])
    motion, tick = np.zeros((2, given.dim + 1, given.dim + 1))
    motion[:-1] = np.column_stack([-given.trap * np.eye(given.dim), drift])
    tick[:, -1] = np.append(np.full(given.dim, origin), 1)
    mean, error = _renewed(given, motion, tick, np.append(start, 1))
    return _answer(given, mean[:, :-1][:, axes], error[:, :-1][:, axes], least=1)


def _options(given: ParticleParameters) -> dict[str, Any]:
    keys = "rule", "fraction", "partition_noise", "dim", "trap", "drift"
    return {key: getattr(given, key) for key in keys} | {"diffusion": np.mean(given.diffusion)}


def _start_variance(given: ParticleParameters) -> float:
    return float(_starts(given).var(axis=0).sum() * given.n / max(1, given.n - 1))


def _second_moments(given: ParticleParameters) -> dict[str, Answer]:
    """For independent resets whose rate does not depend on the distance."""
    times, rho = given.times, pair_density(given)
    if _ANY_CLOCK.covers(given):
        start = {"start_mean": _starts(given).mean(0), "start_variance": _start_variance(given)}
        options = _options(given) | start | {"extrinsic_rate": return_rate(given)}
        variance, _, square = map(Answer, rules.moments(times, rho, given.n, **options))
        return {"variance": variance, SQUARE_OF_MEAN: square, "mean_square": square}
    if _COLOURED.covers(given) and (memory := given.correlation_time):
        spread = particles.coloured_variance(times, rho, memory, given.dim, given.trap)
        return {"variance": Answer(np.mean(given.diffusion) * spread)}
    if _GEOMETRIC.covers(given):
        spread = particles.geometric_variance(times, rho, given.volatility or 0, given.n)
        return {"variance": Answer(given.dim * spread)}
    return {}


def _at_ticks(given: ParticleParameters) -> dict[str, Answer]:
    """The same for resets at the ticks of clocks. The parts of the state are as in `rules`."""
    if not _ANY_CLOCK.covers(given) or not (given.has_shared_clock or len(_starts(given)) == 1):
        return {}
    n, size, rho = given.n, given.group_size, pair_density(given)
    motion, tick = rules.rates(0, n, **_options(given)), np.diag([0.0, 0, 0, 1])
    if rho:  # a tick does for each of its groups what one independent reset does
        still: dict[str, Any] = {"drift": 0, "trap": 0, "diffusion": 0}
        each = rules.rates(rho, n, **_options(given) | still)
        tick = np.eye(4) + n // size * each / (given.rho * (n - 1) / (2 * size))
    centre, spread = _starts(given).mean(axis=0), _start_variance(given)
    start = np.array([spread, centre @ centre - spread / n, centre[0], 1])
    state, error = _renewed(given, motion, tick, start)
    (variance, product, *_), uncertainty = state.T, error[:, :2].sum(axis=1)
    if not given.has_shared_clock:  # the particles are independent, and keep their mean square
        mean = _mean(given)
        means, errors = (np.asarray(each).reshape(len(variance), -1) for each in mean[::3])
        variance, product = variance + product - (means**2).sum(1), (means**2).sum(1)
        uncertainty = uncertainty + 2 * abs(means * errors).sum(axis=1)
    square = _answer(given, product + variance / n, uncertainty)
    found = {"variance": _answer(given, variance, uncertainty)}
    return found | {SQUARE_OF_MEAN: square, "mean_square": square}


def _renewed(
    given: ParticleParameters, motion: np.ndarray, tick: np.ndarray, start: np.ndarray
) -> renewal.Estimate:
    if given.waiting == "exponential" or not given.rho:
        rates = motion + (tick - np.eye(len(tick))) / given.mean_wait
        state = expm(np.array(given.times)[:, None, None] * rates) @ start
        return renewal.Estimate(state, np.zeros_like(state))
    return renewal.averaged(
        given.times, wait_of(given), lambda ages: expm(ages[:, None, None] * motion), tick, start
    )


def _answer(
    given: ParticleParameters, values: np.ndarray, error: np.ndarray, least: float = 0
) -> Answer:
    """``least`` is the size below which a value's error is not judged against itself."""
    if not given.clock_has_a_state:
        return Answer(values)
    note = "A renewal equation that holds at any N, solved on a grid in time."
    coarse = error > MOST_ERROR * np.maximum(abs(values), least)
    note += f" It is NaN where its error is above {MOST_ERROR:.0%}." * bool(coarse.any())
    return Answer(np.where(coarse, np.nan, values), NUMERICAL, note, error)
