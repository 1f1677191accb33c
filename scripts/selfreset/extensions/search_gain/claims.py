"""Extension 5: the paper says that cooperative resetting "generally" improves a search."""

import math

import xarray as xr

from selfreset.claims.lookup import needing, number, outcomes
from selfreset.claims.search import BRACKETED, FIT_RULE, beats_extrinsic
from selfreset.claims.verdict import Claim, Verdict, exceeds, in_settings, provided
from selfreset.claims.wording import rounded

_SYMBOLS = {"alpha": "α", "n": "N", "target": "l"}
_CHOSEN_ANEW = " The targets, densities and time cap were also chosen anew after first runs."


def judge(
    search_range: xr.Dataset, search_size: xr.Dataset, search_distance: xr.Dataset
) -> list[Claim]:
    return [
        _wins_throughout(search_range, "range", "d", "whatever the kernel's exponent"),
        _wins_throughout(search_size, "size", "e", "whatever the number of particles"),
        _wins_throughout(search_distance, "distance", "f", "however far the target"),
    ]


def _wins_throughout(result: xr.Dataset, slug: str, panel: str, when: str) -> Claim:
    values = result[result.along].values.tolist()
    curves = [result.sel({result.along: value}) for value in values]
    verdicts = [beats_extrinsic(curve, number(curve, "extrinsic_time")) for curve in curves]
    earlier = [exceeds(1, number(each, "ratio"), number(each, "ratio_error")) for each in curves]
    others = [
        f"${sign} = {result.attrs[key]:g}$" for key, sign in _SYMBOLS.items() if key in result.attrs
    ]
    verdict = in_settings(*verdicts)
    note = (
        "Each scheme is taken at its own best density, and cooperation wins if the ratio is below "
        f"1. The distance to the target is $l$, and we keep {' and '.join(others)}. "
    ) + outcomes(values, verdicts, f"at ${_SYMBOLS[result.along]}$ = {{}}")
    if verdict is Verdict.QUALITATIVE and math.isfinite(result.break_even):
        note += (
            " By interpolation, the two schemes break even at "
            f"${_SYMBOLS[result.along]} = {rounded(result.break_even, 2)}$, with a sampling error "
            f"of {rounded(result.break_even_error)}."
        )
    worst = result.isel({result.along: result["ratio"].fillna(0).argmax(result.along)})
    claim = Claim(
        id=f"cooperative-search-wins-at-any-{slug}",
        statement="Cooperative resetting generally improves a search.",
        panel=panel,
        claim=f"Cooperative resetting gives the faster search, {when}.",
        paper="below 1",
        quantity="the shortest mean cooperative search time divided by the shortest extrinsic one, "
        "in the setting where this is largest",
        measured=number(worst, "ratio"),
        error=number(worst, "ratio_error"),
        verdict=provided(len(values) > 1 and not result.attrs["departures"], verdict),
        rule="Reproduced if cooperation beats the exact extrinsic time in every setting, by the "
        "rule of Fig. 3b. Qualitative if it wins in some and loses in others, and differs if it "
        f"loses in all. {FIT_RULE}",
        note=note,
        revision="At first the change in a wider fit did not count against a result. Without it, "
        f"the verdict is {in_settings(*earlier)}." + (_CHOSEN_ANEW if slug == "distance" else ""),
    )
    return needing(BRACKETED, claim)
