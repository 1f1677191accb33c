"""Extension 5: the paper finds cooperative search "generally" better, from one setting."""

import math

import xarray as xr

from selfreset.claims.lookup import listed, needing, number
from selfreset.claims.verdict import Claim, Verdict, all_of, provided
from selfreset.figures.fig3.search_claims import BRACKETED, FIT_RULE, beats_extrinsic

_SYMBOLS = {"alpha": "α", "n": "N", "target": "l"}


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
    wins, losses, unclear = (
        [value for value, verdict in zip(values, verdicts, strict=True) if verdict is wanted]
        for wanted in (Verdict.REPRODUCED, Verdict.DIFFERS, Verdict.INCONCLUSIVE)
    )
    outcomes = [
        f"{outcome} at {_SYMBOLS[result.along]} = {listed(where)}"
        for outcome, where in (("wins", wins), ("loses", losses), ("is undecided", unclear))
        if where
    ]
    others = [f"{_SYMBOLS[key]} = {result.attrs[key]:g}" for key in _SYMBOLS if key in result.attrs]
    note = f"Measured is the largest ratio of the least times, at {' and '.join(others)}. "
    note += f"Cooperation {'; it '.join(outcomes)}."
    if wins and losses and math.isfinite(result.break_even):
        note += f" Interpolation puts the break-even at {float(f'{result.break_even:.2g}'):g}"
        note += f" (sampling error {float(f'{result.break_even_error:.1g}'):g})."
    worst = result.isel({result.along: result["ratio"].fillna(0).argmax(result.along)})
    verdict = Verdict.QUALITATIVE if wins and losses else all_of(*verdicts)
    claim = Claim(
        id=f"cooperative-search-wins-at-any-{slug}",
        panel=panel,
        claim=f"Cooperative resetting gives the faster search, {when}.",
        paper="below 1",
        measured=number(worst, "ratio"),
        error=number(worst, "ratio_error"),
        verdict=provided(len(values) > 1 and not result.attrs["departures"], verdict),
        rule="Reproduced if every least time beats the exact extrinsic one, by the rule of "
        f"Fig. 3b; qualitative if some win and others lose. {FIT_RULE}",
        note=note,
    )
    return needing(BRACKETED, claim)
