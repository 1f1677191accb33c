"""The moments that obey closed equations, each with the options for which it does."""

from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import expm

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.returns import exact as returns
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.prediction import EXACT, MEAN_FIELD, NUMERICAL
from selfreset.theory import groups, particles, renewal, rules
from selfreset.theory.laplace import Complexes, inverted
from selfreset.theory.motion import Motion
from selfreset.theory.refinement import MOST_ERROR

LOADS = ("../motions/*/exact.py",)
KERNELS = ("algebraic", "exponential", "gaussian", "cutoff", FUNCTION)
SCHEMES = ("cooperative", "extrinsic", "free")
RULES = ("midpoint", "one-sided", "uniform", "copy")
CLOCKS = {
    "clock": ("own", "shared"),
    "waiting": ("exponential", "periodic", "gamma", "pareto"),
    "waiting_shape": ANY,
}
SQUARE_OF_MEAN = "square of the mean"  # no result holds it, but the verification uses it
LEAST_CLOUD = 100  # particles or groups, for a mean field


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
_CLOSED = WHITE.but(**_MIXED, **CLOCKS, reset_to=ANY)
_UNRESET = _LINEAR.but(**_MIXED, scheme=("cooperative", "free"), trap=0, drift=0)
_RESTING = Scope(**_MIXED, scheme="extrinsic", kernel=KERNELS, alpha=ANY, dim=ANY)
_GROUP_SHAPE = _LINEAR.but(group=lambda k: k != "all" and k > 2, fraction=ANY, force=None)


class Answer(NamedTuple):
    values: np.ndarray  # by time first
    method: str = EXACT
    note: str = "An identity that holds at any N and time."
    error: np.ndarray | None = None


def motion_of(given: ResettingParameters) -> Motion:
    """What the motion's own folder knows of it."""
    name = f"{given.law.folder}.exact"
    return import_module(name).known(given) if find_spec(name) else Motion({})


def plainest(given: ParticleParameters) -> ParticleParameters:
    """On a line, returns at any speed leave a Brownian particle's density that of instant ones."""
    given = returns.plainest(given)
    is_the_same = _RESTING.but(dim=1, return_speed=ANY).covers(given)
    return given.model_copy(update={"return_speed": None}) if is_the_same else given


def lost_functions(given: ResettingParameters, *keys: str) -> str:
    """Asks for those of these functions that only a result has named."""
    lost = [key for key in keys if callable(f := getattr(given, key)) and not f.known]
    return " ".join(f"A Python {key} must be passed again, as {key}=." for key in lost)


def moments(given: ParticleParameters) -> dict[str, Answer]:
    motion = motion_of(given)
    if motion.diffusion == np.inf and _CLOSED.but(**motion.keywords, pause=ANY).covers(given):
        note = "It is infinite, so ask for the histogram, the density or the characteristic."
        first = {"variance": _start_variance(given), "mean_square": (_starts(given) ** 2).sum()}
        return {
            name: Answer(np.where(given.times, np.inf, x), note=note) for name, x in first.items()
        }
    if given.pause and _RESTING.but(**motion.keywords, pause=ANY).covers(given):
        return _with_pauses(given, motion)
    if not _CLOSED.but(**motion.keywords).covers(given):
        return {}
    constant, slope, *_ = [*(given.force or []), 0, 0]  # type: ignore[misc]
    given = given.model_copy(update={"drift": given.drift + constant, "trap": given.trap - slope})
    found = {"mean": _mean(given)}
    if has_constant_rate(given) or not pair_density(given):
        found |= _second_moments(given, motion)
    if has_constant_rate(given) and "variance" in found:
        found["contraction"] = found["variance"]  # K is ½, and ⟨δ²⟩ is twice the variance
        if _GROUP_SHAPE.covers(given) and given.n >= LEAST_CLOUD * given.group_size:
            options = given.rho, given.group_size, given.fraction, given.trap
            note = "The limit of infinitely many particles, in closed form."
            found["kurtosis"] = Answer(groups.kurtosis(given.times, *options), MEAN_FIELD, note)
    return found


def has_constant_rate(given: ParticleParameters) -> bool:
    return given.kernel == "algebraic" and not given.alpha


def pair_density(given: ParticleParameters) -> float:
    """The density at which pairs would take as much variance as the groups do."""
    return given.rho * float(groups.strength(given.group_size)) * (given.scheme == "cooperative")


def wait_of(given: ResettingParameters) -> renewal.Wait:
    return renewal.Wait(given.waiting, given.mean_wait, given.waiting_shape or 1)


def _returns_at_ticks(given: ParticleParameters) -> bool:
    """Beside pairs, returns are independent whatever the pairs' clock."""
    return given.has_clocks and given.scheme == "extrinsic"


def _starts(given: ParticleParameters) -> np.ndarray:
    return np.array(given.start_points)


def _mean(given: ParticleParameters) -> Answer:
    """Every named rule treats the partners alike on average, so pairs never move this mean."""
    rate, times, start = given.return_rate, np.array(given.times)[:, None], _starts(given).mean(0)
    drift, home = given.drift * (np.arange(given.dim) == 0), np.array(given.home)
    axes = slice(None) if given.dim > 1 else 0
    if not (rate and _returns_at_ticks(given)):
        pull = drift + rate * home
        return Answer(particles.cloud_mean(times, pull, given.trap + rate, start)[:, axes])
    motion, tick = np.zeros((2, given.dim + 1, given.dim + 1))
    motion[:-1] = np.column_stack([-given.trap * np.eye(given.dim), drift])
    tick[:, -1] = np.append(home, 1)
    mean, error = _renewed(given, motion, tick, np.append(start, 1))
    return _answer(given, mean[:, :-1][:, axes], error[:, :-1][:, axes], least=1)


def _start_variance(given: ParticleParameters) -> float:
    return float(_starts(given).var(axis=0).sum() * given.n / max(1, given.n - 1))


def _rates(given: ParticleParameters, motion: Motion, rho: float, rate: float) -> np.ndarray:
    """The matrix of `rules.rates`, with two further parts for a velocity u: ⟨χᵢ·uᵢ⟩ and ⟨χⱼ·uᵢ⟩."""
    keys = "rule", "fraction", "partition_noise", "dim", "trap", "drift"
    options: dict[str, Any] = {key: getattr(given, key) for key in keys}
    options["diffusion"] = motion.diffusion
    matrix = np.pad(rules.rates(rho, given.n, **options, extrinsic_rate=rate), (0, 2))
    fading = motion.forgetting + given.trap + rate
    towards = rho / (2 * given.n) * rules.mean_share(str(given.rule), given.fraction)
    mixing = towards * np.outer([1 - given.n, 1], [1, -1])
    matrix[4:, 4:] = mixing - np.diag([fading, fading + (0 if motion.keeps_velocity else rate)])
    matrix[:2, 4:], matrix[4, 3] = [[2, -2], [0, 2]], motion.square_speed
    return matrix


def _second_moments(given: ParticleParameters, motion: Motion) -> dict[str, Answer]:
    """For resets whose rate does not depend on the distance. Positions are taken from home."""
    n, size, rho, home = given.n, given.group_size, pair_density(given), np.array(given.home)
    if motion.variance and _UNRESET.but(**motion.keywords).covers(given):
        return {"variance": Answer(motion.variance(rho))}
    are_apart = given.has_clocks and not given.has_shared_clock
    if (
        motion.diffusion is None
        or (given.trap and home.any())
        or (are_apart and _starts(given)[1:].size)
    ):
        return {}
    centre, spread = _starts(given).mean(axis=0) - home, _start_variance(given)
    start = np.array([spread, centre @ centre - spread / n, centre[0], 1, 0, 0])
    flow, tick = _rates(given, motion, rho, given.return_rate), np.eye(6)
    if _returns_at_ticks(given):
        flow, tick = _rates(given, motion, 0, 0), np.diag([0.0, 0, 0, 1, 0, 0])
    elif rho and given.has_clocks:
        # A tick does for each of its groups what one independent reset does.
        each = flow - _rates(given, motion, 0, given.return_rate)
        flow, tick = flow - each, tick + n // size * each / (given.rho * (n - 1) / (2 * size))
    state, error = _renewed(given, flow, tick, start)
    (variance, product, *_), uncertainty = state.T, error[:, :2].sum(axis=1)
    mean = _mean(given)
    offsets = mean.values.reshape(len(variance), -1) - home
    if are_apart:  # the particles are independent, and keep their mean square
        variance, product = variance + product - (offsets**2).sum(1), (offsets**2).sum(1)
    if mean.error is not None:
        uncertainty += 2 * ((abs(offsets) + abs(home)) * mean.error.reshape(offsets.shape)).sum(1)
    square = _answer(given, product + variance / n + (2 * offsets + home) @ home, uncertainty)
    found = {"variance": _answer(given, variance, uncertainty)}
    return found | {SQUARE_OF_MEAN: square, "mean_square": square}


def _with_pauses(given: ParticleParameters, motion: Motion) -> dict[str, Answer]:
    if motion.diffusion is None:
        return {}
    thermal, times = given.dim * motion.diffusion, np.array(given.times)

    def free(s: Complexes) -> Complexes:
        return 2 * (thermal + motion.square_speed / (s + motion.forgetting)) / s**2

    values, errors = np.zeros((2, times.size))
    transform, terms = partial(returns.renewed, given, free), returns.terms(given, times[-1])
    values[times > 0], errors[times > 0] = inverted(transform, times[times > 0], terms)
    square = Answer(values, NUMERICAL, "By a numerical inverse Laplace transform.", errors)
    mean = Answer(np.zeros(_mean(given).values.shape), note="It is 0 by symmetry.")
    return {"variance": square, "mean_square": square, "mean": mean}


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
    note += f" It is NaN where its error is above {MOST_ERROR:.0%}." if coarse.any() else ""
    return Answer(np.where(coarse, np.nan, values), NUMERICAL, note, error)
