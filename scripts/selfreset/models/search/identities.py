"""Identities of a search: of a searcher that is on its own, and of one with one or two others."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import xarray as xr

from selfreset.theory.pair import named_kernel
from selfreset.theory.search import capped_mean_time, survival
from selfreset.theory.small_search import Search, outcome, outcome_on_lattice
from selfreset.verification.check import (
    ENOUGH_TO_TELL,
    Check,
    Slopes,
    check_mean,
    check_share,
    mean_is_gaussian,
    slope,
)

_DIFFUSION = "search: diffusion constant"
_STEEPEST_KERNEL = 4
_LEAST_RESETS = 10_000


def checks(job: xr.Dataset) -> Iterator[Check]:
    rho = 0.0 if job.attrs["scheme"] == "free" else job.attrs["rho"]
    if job.attrs["scheme"] != "cooperative" or not rho:
        yield from _on_its_own(job, rho)
    else:
        yield from _in_a_small_group(job)
        yield from _resets_at_a_constant_rate(job)


def _on_its_own(job: xr.Dataset, rho: float) -> Iterator[Check]:
    target, cap, times = job.attrs["target"], job.attrs["time_cap"], job["passage_time"].values

    def slopes(expected: Callable[[float, float], float]) -> Slopes:
        return {
            "search: extrinsic reset rate": slope(lambda factor: expected(factor * rho, target)),
            _DIFFUSION: slope(lambda factor: expected(rho, target / math.sqrt(factor))),
        }

    for time in sorted({min(cap, target**2 * factor) for factor in (0.5, 2, 8)}):
        name, share = f"share still searching at t = {time:.3g}", partial(survival, time)
        searching = int((times >= time).sum())
        yield check_share(name, searching, times.size, share(rho, target), slopes(share))
    if mean_is_gaussian(times):
        mean = partial(capped_mean_time, time_cap=cap)
        yield check_mean("mean time, up to the cap", times, mean(rho, target), slopes(mean))


def _in_a_small_group(job: xr.Dataset) -> Iterator[Check]:
    """Against the equation for the density of all positions."""
    alpha, runs = job.attrs["alpha"], job["censored"].size
    smooth = job.attrs["kernel"] == "algebraic" and (alpha == 0 or 1 <= alpha <= _STEEPEST_KERNEL)
    kernel = named_kernel("algebraic", alpha)
    search = Search(*(kernel if key == "kernel" else job.attrs[key] for key in Search._fields))
    if runs < ENOUGH_TO_TELL or not smooth or not search.tractable:
        return
    (share, resets), (share_error, resets_error) = outcome(search)
    name = f"share of groups of {search.n} still searching at the cap"
    yield check_share(name, int(job["censored"].sum()), runs, share, allowance=share_error)

    def resets_with(rate: float = 1, exponent: float = 1) -> float:
        changed = named_kernel("algebraic", exponent * alpha)
        return outcome_on_lattice(search._replace(kernel=lambda gap: rate * changed(gap)))[1]

    if alpha and "resets" in job and mean_is_gaussian(job["resets"].values):
        slopes = {
            "search: cooperative reset rate at α > 0": slope(resets_with),
            "search: kernel exponent α": slope(lambda factor: resets_with(exponent=factor)),
        }
        yield check_mean("resets in a search", job["resets"], resets, slopes, resets_error)


def _resets_at_a_constant_rate(job: xr.Dataset) -> Iterator[Check]:
    """At α = 0 the marked particle's resets are a Poisson process, stopped when it arrives."""
    n, constant = job.attrs["n"], job.attrs["kernel"] == "algebraic" and not job.attrs["alpha"]
    if not constant or "resets" not in job:
        return
    due = job.attrs["rho"] * (n - 1) / (2 * n) * job["passage_time"].values
    surplus = job["resets"].values - due
    if due.sum() >= _LEAST_RESETS and mean_is_gaussian(surplus):
        slopes = {"search: cooperative reset rate at α = 0": due.mean()}
        name = "resets in a search, against its duration"
        yield check_mean(name, surplus + due.mean(), due.mean(), slopes)
