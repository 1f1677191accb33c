"""Extension 9: the paper's extrinsic search resets at random times. Is that a fair rival?"""

import math

import xarray as xr

from selfreset.analysis.confidence import AGREEMENT_ERRORS
from selfreset.claims.lookup import needing, number, point, undecided
from selfreset.claims.search import FIT_RULE
from selfreset.claims.verdict import Claim, all_of, exceeds, matches
from selfreset.claims.wording import measurement, rounded

EXACT_WITHIN = 0.02
_SPARE = (
    "with room to spare for three standard errors, for the change in a wider fit, and for all that "
    f"doubling the time cap could add. {FIT_RULE}"
)


def judge(returns: xr.Dataset, pairs: xr.Dataset) -> list[Claim]:
    own, shared, periodic = (point(pairs, case=case) for case in ("own", "shared", "periodic"))
    rival = float(pairs["exact_least_time"].sel(waiting="periodic"))
    return [
        _qualified(_returns_are_exact(returns), returns),
        _qualified(_returns_beat_paper(own, rival), pairs),
        _qualified(_pairs_beat_returns(periodic, rival), pairs),
        _qualified(_regular_ticks_help(shared, periodic), pairs),
    ]


def _qualified(claim: Claim, result: xr.Dataset) -> Claim:
    if result.departures:
        why = f"This is another search, because these settings differ: {result.departures}."
        return undecided(claim, why)
    return needing("enough searches in each case, at densities on both sides of its optimum", claim)


def _reach(*curves: xr.Dataset) -> float:
    """How far the least times of these independent curves could be off, together."""
    error = math.hypot(*(number(curve, "least_time_error") for curve in curves))
    shifts = (abs(c["least_time_wide"] - c["least_time"]) + c["cap_shift"] for c in curves)
    return AGREEMENT_ERRORS * error + float(sum(shifts))


def _optimum(curve: xr.Dataset) -> str:
    least = measurement(number(curve, "least_time"), number(curve, "least_time_error"))
    return f"{least}, at $ϱ = {number(curve, 'best_rho'):.0f}$"


def _sensitivity(curve: xr.Dataset) -> str:
    return (
        "A finite cloud can wander off as a whole, so strictly its mean search time is infinite. "
        f"We stop each search at $t = {curve.time_cap:g}$, and doubling that could add at most "
        f"{rounded(number(curve, 'cap_shift'))}. A wider fit gives "
        f"{number(curve, 'least_time_wide'):.4f}."
    )


def _returns_are_exact(result: xr.Dataset) -> Claim:
    exact = result["exact_least_time"].to_series()
    curves = {law: point(result, case=law) for law in exact.index}
    verdicts = (
        matches(
            number(curve, "least_time"), exact[law], _reach(curve), EXACT_WITHIN * exact[law], 1
        )
        for law, curve in curves.items()
    )
    return Claim(
        id="periodic-returns-are-faster",
        panel="a",
        claim="An extrinsic search is faster with periodic returns than with random ones, by as "
        "much as theory says.",
        paper="",
        quantity="the shortest mean time with periodic returns, in units of $δ₀²/D$",
        measured=number(curves["periodic"], "least_time"),
        error=number(curves["periodic"], "least_time_error"),
        exact=exact["periodic"],
        verdict=all_of(*verdicts),
        tolerance=f"± {EXACT_WITHIN:.0%}",
        rule=f"Reproduced if both shortest mean times are within {EXACT_WITHIN:.0%} of their exact "
        f"values, {_SPARE}",
        note="With exponential waits between the returns, as in the paper, the exact value is "
        f"{exact['exponential']:.4f}. The target is at the distance $l = {result.target:g}$.",
        own_question=True,
    )


def _returns_beat_paper(own: xr.Dataset, rival: float) -> Claim:
    least = number(own, "least_time")
    return Claim(
        id="periodic-returns-beat-cooperation",
        panel="c",
        claim="Periodic returns to the start give a faster search than the paper's cooperative "
        "resets.",
        paper="",
        quantity="the shortest mean time of the paper's cooperative search, divided by the exact "
        "one of periodic returns",
        measured=least / rival,
        error=number(own, "least_time_error") / rival,
        verdict=exceeds(least, rival, _reach(own), errors=1),
        rule=f"Reproduced if the ratio is above 1, {_SPARE}",
        note=f"The cooperative search takes {_optimum(own)}, and periodic returns {rival:.4f}. "
        "A larger cloud narrows the gap: the mean field of an infinite one gives "
        f"{float(own['mean_field_curve'].min()):.3f}, to within 0.5%.",
        sensitivity=_sensitivity(own),
        own_question=True,
    )


def _pairs_beat_returns(periodic: xr.Dataset, rival: float) -> Claim:
    least = number(periodic, "least_time")
    return Claim(
        id="periodic-pairs-beat-periodic-returns",
        panel="c",
        claim="Pairs that reset on a shared periodic clock search faster than periodic returns do.",
        paper="",
        quantity="the shortest mean time of periodic pairs, divided by the exact one of periodic "
        "returns",
        measured=least / rival,
        error=number(periodic, "least_time_error") / rival,
        verdict=exceeds(rival, least, _reach(periodic), errors=1),
        rule=f"Reproduced if the ratio is below 1, {_SPARE}",
        note=f"Periodic pairs take {_optimum(periodic)}. Their searcher is reset about "
        f"{number(periodic, 'resets'):.0f} times in a search.",
        sensitivity=_sensitivity(periodic),
        own_question=True,
    )


def _regular_ticks_help(shared: xr.Dataset, periodic: xr.Dataset) -> Claim:
    gain = number(shared, "least_time") - number(periodic, "least_time")
    return Claim(
        id="regular-ticks-help-pairs",
        panel="b",
        claim="Pairs on a shared clock search faster if it ticks regularly than if it ticks at "
        "random.",
        paper="",
        quantity="the shortest mean time on a shared exponential clock, less a periodic one's",
        measured=gain,
        error=math.hypot(number(shared, "least_time_error"), number(periodic, "least_time_error")),
        verdict=exceeds(gain, 0, _reach(shared, periodic), errors=1),
        rule=f"Reproduced if the difference is above 0, {_SPARE}",
        note=f"On a shared exponential clock, pairs take {_optimum(shared)}.",
        own_question=True,
    )
