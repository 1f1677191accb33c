"""Extension 13: does the advantage of pairs survive in other searches than the paper's?"""

import xarray as xr

from selfreset.analysis.confidence import AGREEMENT_ERRORS
from selfreset.claims.lookup import if_known, listed, needing, number, point
from selfreset.claims.search import FIT_RULE
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds
from selfreset.claims.wording import measurement
from selfreset.extensions.search_rivals.ratios import time_ratios

_SEARCHES = {
    "disc": "for a disc in two dimensions",
    "ball": "for a ball in three dimensions",
    "tumbling": "with run-and-tumble particles on a line",
}
_OUTCOMES = {
    Verdict.REPRODUCED: "pairs win",
    Verdict.DIFFERS: "pairs lose",
    Verdict.INCONCLUSIVE: "undecided",
}
_SPARE = (
    f"with room to spare for three standard errors and for the change in a wider fit. {FIT_RULE}"
)
_IN_ALL = (
    f"Reproduced if the ratio is below 1 in all three searches, {_SPARE} Differs if it is above 1 "
    "in any of them."
)
_NEEDED = (
    "the same search with pairs and with returns, in enough runs and at densities on both sides "
    "of each optimum"
)


def judge(pairs: xr.Dataset, returns: xr.Dataset) -> list[Claim]:
    ratios, usual, longest = time_ratios(pairs, returns), pairs.usual_cap, pairs.time_cap
    random = point(ratios, waiting="exponential")
    claims = [_beats_random_returns(random, pairs, case) for case in _SEARCHES]
    periodic = _in_every_search(
        point(ratios, waiting="periodic", cap=usual),
        "pairs-beat-periodic-returns-elsewhere",
        "e",
        "In these three searches, pairs are also faster than periodic returns.",
        f"periodic returns, under the cap {usual:g}",
    )
    patient = _in_every_search(
        point(random, cap=longest),
        "advantage-outlasts-the-cap",
        "f",
        f"Pairs stay faster than random returns if the time cap is {longest / usual:g} times as "
        "long.",
        f"random returns, under the cap {longest:g}",
    )
    return [needing(_NEEDED, claim) for claim in (*claims, periodic, patient)]


def _below_one(at: xr.Dataset) -> Verdict:
    reach = AGREEMENT_ERRORS * number(at, "ratio_error") + number(at, "shift")
    return exceeds(1, number(at, "ratio"), reach, errors=1)


def _shown(at: xr.Dataset) -> str:
    return measurement(number(at, "ratio"), number(at, "ratio_error"))


def _beats_random_returns(ratios: xr.Dataset, pairs: xr.Dataset, case: str) -> Claim:
    at, own = (point(each, case=case, cap=pairs.usual_cap) for each in (ratios, pairs))
    return Claim(
        id=f"pairs-beat-returns-{case}",
        panel="e",
        claim=f"In a search {_SEARCHES[case]}, pairs are faster than random returns, if searches "
        f"are given up at $t = {pairs.usual_cap:g}$.",
        quantity="the shortest mean time of pairs, divided by that of random returns",
        measured=number(at, "ratio"),
        error=number(at, "ratio_error"),
        verdict=_below_one(at),
        rule=f"Reproduced if the ratio is below 1, {_SPARE}",
        note=f"Pairs take {measurement(number(own, 'least_time'), number(own, 'least_time_error'))}"
        f", at $ϱ = {number(own, 'best_rho'):.0f}$.",
        sensitivity="A finite cloud can wander off as a whole, so without a cap its mean search "
        "time is infinite."
        + if_known(
            f" Under the cap {pairs.time_cap:g} the ratio is "
            f"{number(point(ratios, case=case, cap=pairs.time_cap), 'ratio'):.2f}."
        ),
        own_question=True,
    )


def _in_every_search(ratios: xr.Dataset, name: str, panel: str, claim: str, rival: str) -> Claim:
    searches = [point(ratios, case=case) for case in _SEARCHES]
    verdicts = [_below_one(each) for each in searches]
    ratios_shown = [
        f"{_shown(at)} ({_OUTCOMES[v]})" for at, v in zip(searches, verdicts, strict=True)
    ]
    worst = max(searches, key=lambda each: float(each["ratio"].fillna(float("inf"))))
    return Claim(
        id=name,
        panel=panel,
        claim=claim,
        quantity=f"the shortest mean time of pairs, divided by that of {rival}, in the search "
        "where this is largest",
        measured=number(worst, "ratio"),
        error=number(worst, "ratio_error"),
        verdict=all_of(*verdicts),
        rule=_IN_ALL,
        note=f"For the cases {listed(_SEARCHES, '{}')} the ratios are "
        f"{listed(ratios_shown, '{}')}.",
        revision="At first the claim differed only if pairs lost all three searches. That gave "
        "inconclusive.",
        own_question=True,
    )
