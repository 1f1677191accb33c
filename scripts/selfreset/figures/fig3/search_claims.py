"""Fig. 3b: cooperative search has an optimal density, and beats extrinsic resetting there."""

import math

import xarray as xr

from selfreset.analysis.passage import WIDE_WINDOW
from selfreset.claims.confidence import all_positive
from selfreset.claims.lookup import gap, needing, number, outcomes, point
from selfreset.claims.search import BRACKETED, FIT_RULE, beats_extrinsic
from selfreset.claims.verdict import Claim, Verdict, exceeds, in_settings, provided

_WIDER_FIT = f"A wider fit, to all mean times within {WIDE_WINDOW - 1:.0%} of the shortest, gives"


def judge(search: xr.Dataset) -> list[Claim]:
    curve = point(search, scheme="cooperative")
    return [
        *(needing(BRACKETED, rule(curve)) for rule in (_optimal_density, _lower_minimum)),
        needing("cooperative searches at $α = 0$, where the reset rate is constant", _price(curve)),
    ]


def _has_valley(curve: xr.Dataset) -> Verdict:
    """A minimum beyond the grid cannot be ruled out, so a missing one is no disagreement."""
    least = xr.Dataset({"time": curve["least_time"], "time_error": curve["least_time_error"]})
    return all_positive(*gap(curve.isel(rho=[0, -1]), least, "time"))


def _optimal_density(curve: xr.Dataset) -> Claim:
    return Claim(
        id="search-has-optimal-density",
        statement="A cooperative search is fastest at one density.",
        panel="b",
        claim="One density minimizes the mean search time under cooperative resetting.",
        paper="an optimum exists",
        quantity="the density $ϱ$ at which the mean search time is shortest",
        measured=number(curve, "best_rho"),
        error=number(curve, "best_rho_error"),
        verdict=_has_valley(curve),
        rule="Reproduced if the mean search time at the lowest and at the highest density is "
        f"longer than at the optimum. {FIT_RULE}",
        note="The search time is the time until one marked particle first reaches a target. Under "
        f"extrinsic resetting the exact optimum is at $ϱ = {curve.extrinsic_rho:.3g}$.",
        sensitivity=f"{_WIDER_FIT} {number(curve, 'best_rho_wide'):.3g}.",
    )


def _lower_minimum(curve: xr.Dataset) -> Claim:
    least, error = number(curve, "least_time"), number(curve, "least_time_error")
    censored = curve["censored_share"].where(curve["time"] == curve["time"].min()).max()
    return Claim(
        id="cooperative-search-is-faster",
        statement="At its best, a cooperative search is faster than an extrinsic one.",
        panel="b",
        claim="The shortest mean search time is shorter with cooperative than with extrinsic "
        "resetting.",
        paper=f"below {curve.extrinsic_time:.4g}",
        quantity="the mean time of a cooperative search at its best density, in units of $δ₀²/D$",
        measured=least,
        error=error,
        verdict=beats_extrinsic(curve, curve.extrinsic_time),
        rule="Reproduced if the shortest mean time is below the exact extrinsic one, with room to "
        "spare for three standard errors and for its change in a wider fit. The time cap must not "
        f"matter at that density. {FIT_RULE}",
        note=f"The best extrinsic search has the exact mean time {curve.extrinsic_time:.4g}. A "
        "finite cooperative cloud can wander away from the target as a whole, so strictly its mean "
        f"search time is infinite. We therefore stop each search at $t = {curve.time_cap:g}$, "
        f"which cuts short {100 * float(censored):.2g}% of the searches at the optimum.",
        sensitivity=f"{_WIDER_FIT} {number(curve, 'least_time_wide'):.4g}.",
        revision="At first the change in a wider fit did not count against the result. Without "
        f"it, the verdict is {exceeds(curve.extrinsic_time, least, error)}.",
    )


def _price(curve: xr.Dataset) -> Claim:
    runs = [curve.sel(rho=rho) for rho in curve["rho"].values]
    # The cap shortens a mean and its count of resets alike, so such a point decides nothing.
    runs = [run for run in runs if run["time_ratio"].notnull() and not run["depends_on_cap"]]
    verdicts = [exceeds(1, number(r, "time_ratio"), number(r, "time_ratio_error")) for r in runs]
    ratio, error, note = math.nan, math.nan, ""
    if runs:
        like = min(runs, key=lambda run: abs(number(run, "resets") - curve.extrinsic_count))
        best = min(runs, key=lambda run: number(run, "time"))
        ratio, error = number(like, "time_ratio"), number(like, "time_ratio_error")
        note = (
            f"The best extrinsic search takes {curve.extrinsic_count:.1f} resets on average. The "
            f"value shown is for the cooperative search that comes nearest to that, with "
            f"{number(like, 'resets'):.1f} resets at $ϱ = {number(like, 'rho'):g}$. The fastest "
            f"cooperative search, at $ϱ = {number(best, 'rho'):g}$, takes "
            f"{number(best, 'resets'):.1f} resets, and there the ratio is "
            f"{number(best, 'time_ratio'):.2f}. "
        ) + outcomes([number(run, "rho") for run in runs], verdicts, "at $ϱ$ = {}")
    return Claim(
        id="cooperative-search-is-faster-at-equal-resets",
        own_question=True,
        panel="b",
        claim="A cooperative search is faster than an extrinsic one that takes as many resets.",
        paper="",
        quantity="the mean cooperative search time, divided by the extrinsic one with as many "
        "resets",
        measured=ratio,
        error=error,
        verdict=provided(len(runs) > 1, in_settings(*verdicts)),
        rule="At each density where the time cap does not matter, the mean time is compared with "
        "the exact extrinsic one at the same mean number of resets. Reproduced if it is shorter "
        "at all of them, qualitative if shorter at some and longer at others, and differs if "
        "longer at all of them.",
        note=note,
    )
