"""Identities of a search: of searchers that are on their own, in a small group, or in any cloud."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.known_functions import keywords_of
from selfreset.models.particles.parts.returns.exact import plainest
from selfreset.models.particles.predictions.formulas import RULES
from selfreset.models.search.parameters import SearchParameters
from selfreset.models.search.predictions import alone
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.theory.pair import named_kernel
from selfreset.theory.rules import search_resets
from selfreset.theory.small_search import Search, outcome, outcome_on_lattice
from selfreset.verification.check import (
    ENOUGH_TO_TELL,
    Check,
    Slopes,
    check_agreement,
    check_mean,
    check_share,
    mean_is_gaussian,
    slope,
)

_STRONGEST_DRIFT = 100  # times the distance, within which the transforms keep their digits
# The share by which a search may be off: with a default time step, and for a curved target.
_STEP_BIAS, _FLATNESS_BIAS = 0.01, 0.003
_SLOPES = {
    "rho": "extrinsic reset rate",
    "drift": "drift",
    "diffusion": "diffusion constant",
    **{key: key.replace("_", " ") for key in ("pause", "return_speed", "target_radius", "length")},
}
_STEEPEST_KERNEL = 4  # that the lattice resolves
_LEAST_RESETS = 10_000
_PAIRS = Scope(drift=ANY, searchers=ANY, extrinsic_rate=ANY)
_LATTICE = _PAIRS.but(alpha=ANY, rule=("midpoint", "one-sided"))
_POISSON = _PAIRS.but(
    rule=(*RULES, FUNCTION),
    fraction=ANY,
    partition_noise=ANY,
    group=(ANY, "all"),
    clock=("own", "shared"),
)


def checks(job: xr.Dataset) -> Iterator[Check]:
    given = plainest(SearchParameters.checked(keywords_of(job.attrs)))
    if given.time_cap == math.inf and job["censored"].any():
        return  # a limit stopped these runs, at no fixed time
    capped = job["passage_time"].values >= given.time_cap
    name = "largest gap between censored and the times at the cap"
    yield from check_agreement(name, 1.0 * job["censored"].values, 1.0 * capped)
    if "found" in job:
        name = "largest gap between censored and the runs that found nothing"
        yield from check_agreement(
            name, 1.0 * job["censored"].values, 1.0 * (job["found"].values < 0)
        )
    if given.scheme == "cooperative" and given.rho:
        yield from _in_a_small_group(job, given)
    elif abs(given.drift) * given.gap <= _STRONGEST_DRIFT and not given.time_step:
        with suppress(InputError):  # there is no theory
            yield from _on_their_own(job, given)
    yield from _resets_at_a_constant_rate(job, given)


def _on_their_own(job: xr.Dataset, given: SearchParameters) -> Iterator[Check]:
    times, cap = job["passage_time"].values, given.time_cap
    # Without resets, a search that is too rare to be seen can last long enough to set the mean.
    is_typical = given.return_rate * given.gap**2 >= 0.5 or cap <= 1e3 * times.std()
    if mean_is_gaussian(times) and (is_typical or given.space != "open"):
        yield check_mean("mean time, up to the cap", times, *_expected("passage_time", given))
    if (
        callable(given.rate)
        or callable(given.reset_to)
        or given.force
        or given.waiting != "exponential"
    ):
        return  # a grid takes too long for each cap, and a clock's theory has none
    if len(given.targets) == 2 and given.searchers == 1 and "found" in job:
        (index, slopes, allowance), (censored, _) = (
            _expected("found", given),
            alone(given)[0]["censored"],
        )
        second = int((job["found"] == 1).sum())
        yield check_share(
            "share of the second target", second, times.size, index + censored, slopes, allowance
        )
    # These factors avoid round times, at which a run at a constant speed may just arrive.
    for time in sorted({min(cap, given.gap**2 * math.pi * each) for each in (0.15, 0.6, 2.5)}):
        shorter = given.model_copy(update={"time_cap": time})
        name, searching = f"share still searching at t = {time:.3g}", int((times >= time).sum())
        if not (given.rests or given.trap):
            yield check_share(name, searching, times.size, *_expected("censored", shorter))


def _expected(name: str, given: SearchParameters) -> tuple[float, Slopes, float]:
    """The mean of a variable, its slopes, and the allowance."""
    exact, error = alone(given)[0][name]

    def changed(key: str) -> Callable[[float], float]:
        def value(factor: float) -> float:
            scaled: Any = (factor * np.array(getattr(given, key))).tolist()
            return (
                exact if factor == 1 else alone(given.model_copy(update={key: scaled}))[0][name][0]
            )

        return value

    names = _SLOPES | {key: key.replace("_", " ") for key in given.law.needs}
    if given.waiting != "exponential":
        names = {"rho": f"rate of ticks, with {given.waiting} waits"}
    slopes = {
        f"search: {names[key]}": slope(changed(key)) for key in names if np.any(getattr(given, key))
    }
    bias = _STEP_BIAS if given.stepped else _FLATNESS_BIAS if given.dim > 1 else 0
    return exact, slopes, (error or 0) + bias * (exact if name == "passage_time" else 1)


def _in_a_small_group(job: xr.Dataset, given: SearchParameters) -> Iterator[Check]:
    """Against the equation for the density of all positions."""
    alpha, kernel = given.alpha, named_kernel("algebraic", given.alpha)
    smooth = alpha == 0 or 1 <= alpha <= _STEEPEST_KERNEL
    search = Search(**{key: getattr(given, key) for key in Search._fields})._replace(kernel=kernel)
    if given.runs < ENOUGH_TO_TELL or not (smooth and _LATTICE.covers(given) and search.tractable):
        return
    (share, resets), (share_error, resets_error) = outcome(search)
    name = f"share of groups of {given.n} still searching at the cap"
    yield check_share(name, int(job["censored"].sum()), given.runs, share, allowance=share_error)

    def resets_with(rate: float = 1, exponent: float = 1) -> float:
        changed = named_kernel("algebraic", exponent * alpha)
        return outcome_on_lattice(search._replace(kernel=lambda gap: rate * changed(gap)))[1]

    counted = "resets" in job and resets * given.runs >= _LEAST_RESETS
    if alpha and counted and mean_is_gaussian(job["resets"].values):
        slopes = {
            "search: cooperative reset rate at α > 0": slope(resets_with),
            "search: kernel exponent α": slope(lambda factor: resets_with(exponent=factor)),
        }
        yield check_mean("resets in a search", job["resets"], resets, slopes, resets_error)


def _resets_at_a_constant_rate(job: xr.Dataset, given: SearchParameters) -> Iterator[Check]:
    """At α = 0 a searcher's resets are a Poisson process, which the first arrival stops."""
    if not _POISSON.covers(given) or "resets" not in job:
        return
    times = job["passage_time"].values
    paired = search_resets(1, given.rho, given.n, given.searchers)
    if given.clock == "shared":  # those who are left over from a tick's groups stay
        paired *= (given.n - given.n % given.group_size) / (given.n - 1)
    rate = paired + given.searchers * given.extrinsic_rate
    surplus, due = job["resets"].values - rate * times, rate * times.mean()
    if due * given.runs >= _LEAST_RESETS and mean_is_gaussian(surplus):
        slopes = {
            "search: cooperative reset rate at α = 0": paired * times.mean(),
            "search: extrinsic rate beside cooperative resets": (rate - paired) * times.mean(),
        }
        yield check_mean("resets in a search, against its duration", surplus + due, due, slopes)
