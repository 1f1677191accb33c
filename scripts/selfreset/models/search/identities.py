"""Identities of a search: of searchers that are on their own, in a small group, or in any cloud."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import xarray as xr

from selfreset.models.particles.predictions.formulas import RULES
from selfreset.models.search.parameters import SearchParameters
from selfreset.models.search.predictions import ALONE, CLOCKED, CLOCKED_ERROR, clocked_time
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.parameters.stored_functions import stored_keywords
from selfreset.theory.pair import named_kernel
from selfreset.theory.rules import search_resets, search_survival, search_time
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

_STRONGEST_DRIFT = 10  # times the target, within which the inverse Laplace transform is accurate
_TRANSFORM_ERROR = 1e-7  # of one searcher's survival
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
    given = SearchParameters.checked(stored_keywords(job.attrs))
    capped = job["passage_time"].values >= given.time_cap
    name = "largest gap between censored and the times at the cap"
    yield from check_agreement(name, 1.0 * job["censored"].values, 1.0 * capped)
    if given.scheme == "cooperative" and given.rho:
        yield from _in_a_small_group(job, given)
    elif CLOCKED.covers(given):
        yield from _on_a_clock(job, given)
    elif ALONE.covers(given) and abs(given.drift) * given.target <= _STRONGEST_DRIFT:
        yield from _on_their_own(job, given)
    yield from _resets_at_a_constant_rate(job, given)


def _on_their_own(job: xr.Dataset, given: SearchParameters) -> Iterator[Check]:
    rho = given.rho if given.scheme == "extrinsic" else 2 * given.extrinsic_rate
    target, drift, cap = given.target, given.drift, given.time_cap
    times, allowance = job["passage_time"].values, given.searchers * _TRANSFORM_ERROR

    def slopes(expected: Callable[[float, float, float], float]) -> Slopes:
        changes: dict[str, Callable[[float], float]] = {
            "extrinsic reset rate": lambda factor: expected(factor * rho, target, drift),
            "drift": lambda factor: expected(rho, target, factor * drift),
            "diffusion constant": lambda f: expected(
                rho, target / math.sqrt(f), drift / math.sqrt(f)
            ),
        }
        return {f"search: {name}": slope(change) for name, change in changes.items()}

    for time in sorted({min(cap, target**2 * factor) for factor in (0.5, 2, 8)}):
        name = f"share still searching at t = {time:.3g}"
        share = partial(search_survival, time, searchers=given.searchers)
        searching, exact = int((times >= time).sum()), share(rho, target, drift)
        yield check_share(name, searching, times.size, exact, slopes(share), allowance)
    # Without resets, a search that is too rare to be seen can last long enough to set the mean.
    if mean_is_gaussian(times) and (rho * target**2 >= 1 or cap <= 1e3 * times.std()):
        mean = partial(search_time, searchers=given.searchers, time_cap=cap)
        exact = mean(rho, target, drift)
        yield check_mean(
            "mean time, up to the cap", times, exact, slopes(mean), 100 * allowance * exact
        )


def _on_a_clock(job: xr.Dataset, given: SearchParameters) -> Iterator[Check]:
    def mean(factor: float) -> float:
        return clocked_time(given.model_copy(update={"rho": factor * given.rho}))

    if mean_is_gaussian(times := job["passage_time"].values) and math.isfinite(exact := mean(1)):
        slopes = {f"search: rate of ticks, with {given.waiting} waits": slope(mean)}
        yield check_mean("mean time", times, exact, slopes, CLOCKED_ERROR * exact)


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
