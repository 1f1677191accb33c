"""Fig. 3b: cooperative search has an optimal density, and beats extrinsic resetting there."""

import math

import xarray as xr

from selfreset.claims.confidence import all_positive
from selfreset.claims.lookup import gap, needing, number, outcomes, point
from selfreset.claims.verdict import (
    AGREEMENT_ERRORS,
    Claim,
    Verdict,
    exceeds,
    in_settings,
    provided,
)
from selfreset.figures.fig3.passage import WIDE_WINDOW, WINDOW

FIT_RULE = (
    f"The optimum is fitted to the mean times that exceed the least by at most {WINDOW - 1:.0%}."
)
BRACKETED = "enough cooperative runs, at densities on both sides of the optimum"
_WIDER_FIT = f"Fitting all times within {WIDE_WINDOW - 1:.0%} of the least gives"


def judge(search: xr.Dataset) -> list[Claim]:
    curve = point(search, scheme="cooperative")
    return [
        *(needing(BRACKETED, rule(curve)) for rule in (_optimal_density, _lower_minimum)),
        needing("cooperative runs at α = 0, where resets have a constant rate", _price(curve)),
    ]


def _has_valley(curve: xr.Dataset) -> Verdict:
    """A minimum beyond the grid cannot be ruled out, so a missing one is no disagreement."""
    least = xr.Dataset({"time": curve["least_time"], "time_error": curve["least_time_error"]})
    return all_positive(*gap(curve.isel(rho=[0, -1]), least, "time"))


def beats_extrinsic(curve: xr.Dataset, extrinsic_time: float) -> Verdict:
    """A longer cap can only lengthen a mean, so a loss stands even where the cap matters."""
    least, error = number(curve, "least_time"), number(curve, "least_time_error")
    shift = abs(number(curve, "least_time_wide") - least)
    verdict = exceeds(extrinsic_time, least, AGREEMENT_ERRORS * error + shift, errors=1)
    return provided(verdict is Verdict.DIFFERS or not curve["least_depends_on_cap"], verdict)


def _optimal_density(curve: xr.Dataset) -> Claim:
    return Claim(
        id="search-has-optimal-density",
        statement="A cooperative search is fastest at one density.",
        panel="b",
        claim="One density minimizes the mean search time under cooperative resetting.",
        paper="exists",
        measured=number(curve, "best_rho"),
        error=number(curve, "best_rho_error"),
        verdict=_has_valley(curve),
        rule=f"The mean time at both ends of the sweep exceeds the least one. {FIT_RULE}",
        note=f"Measured is that density ϱ. {_WIDER_FIT} {number(curve, 'best_rho_wide'):.3g}. "
        f"The exact extrinsic optimum is at ϱ = {curve.extrinsic_rho:.3g}.",
    )


def _lower_minimum(curve: xr.Dataset) -> Claim:
    censored = curve["censored_share"].where(curve["time"] == curve["time"].min()).max()
    return Claim(
        id="cooperative-search-is-faster",
        statement="At its best, a cooperative search is faster than an extrinsic one.",
        panel="b",
        claim="The least mean search time is lower with cooperative than with extrinsic resetting.",
        paper=f"below {curve.extrinsic_time:.4g}",
        measured=number(curve, "least_time"),
        error=number(curve, "least_time_error"),
        verdict=beats_extrinsic(curve, curve.extrinsic_time),
        rule="The least time is below the exact extrinsic one, beyond its sampling error and its "
        f"change with a wider fit, and the time cap does not matter there. {FIT_RULE}",
        note=f"Measured is the least mean time, in δ₀²/D. {_WIDER_FIT} "
        f"{number(curve, 'least_time_wide'):.3g}. "
        f"A finite cloud can wander off, so the true mean is infinite; our reading stops runs at "
        f"t = {curve.time_cap:g}, which cuts short {100 * float(censored):.2g}% of those at the "
        "optimum.",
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
            f"The best extrinsic search takes {curve.extrinsic_count:.1f} resets. Measured is the "
            f"cooperative time over the extrinsic one at the nearest count, "
            f"{number(like, 'resets'):.1f}, which is at ϱ = {number(like, 'rho'):g}. The fastest "
            f"cooperative search, at ϱ = {number(best, 'rho'):g}, takes "
            f"{number(best, 'resets'):.1f} resets, and its ratio is "
            f"{number(best, 'time_ratio'):.2f}. "
        ) + outcomes([number(run, "rho") for run in runs], verdicts, "at ϱ = {}")
    return Claim(
        id="cooperative-search-is-faster-at-equal-resets",
        own_question=True,
        panel="b",
        claim="A cooperative search is faster than an extrinsic one that takes as many resets.",
        paper="",
        measured=ratio,
        error=error,
        verdict=provided(len(runs) > 1, in_settings(*verdicts)),
        rule="At each density where the time cap does not matter, the mean time is compared with "
        "the exact extrinsic one at the same mean number of resets. Reproduced if it is shorter "
        "at all of them, qualitative if shorter at some and longer at others, and differs if "
        "longer at all.",
        note=note,
    )
