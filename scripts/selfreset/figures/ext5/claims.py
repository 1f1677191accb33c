"""Extension 5: the paper says that cooperative resetting "generally" improves a search."""

import math

import xarray as xr

from selfreset.claims.lookup import needing, number, outcomes
from selfreset.claims.verdict import Claim, Verdict, in_settings, provided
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
    others = [f"{_SYMBOLS[key]} = {result.attrs[key]:g}" for key in _SYMBOLS if key in result.attrs]
    verdict = in_settings(*verdicts)
    note = (
        "Measured is the largest ratio of the least cooperative time to the least extrinsic one, "
        f"at {' and '.join(others)}. "
    ) + outcomes(values, verdicts, f"at {_SYMBOLS[result.along]} = {{}}")
    if verdict is Verdict.QUALITATIVE and math.isfinite(result.break_even):
        note += f" Interpolation puts the break-even at {float(f'{result.break_even:.2g}'):g}"
        note += f" (sampling error {float(f'{result.break_even_error:.1g}'):g})."
    worst = result.isel({result.along: result["ratio"].fillna(0).argmax(result.along)})
    claim = Claim(
        id=f"cooperative-search-wins-at-any-{slug}",
        statement="Cooperative resetting generally improves a search.",
        panel=panel,
        claim=f"Cooperative resetting gives the faster search, {when}.",
        paper="below 1",
        measured=number(worst, "ratio"),
        error=number(worst, "ratio_error"),
        verdict=provided(len(values) > 1 and not result.attrs["departures"], verdict),
        rule="Reproduced if every least time beats the exact extrinsic one, by the rule of "
        f"Fig. 3b; qualitative if some win and others lose; differs if all lose. {FIT_RULE}",
        note=note,
    )
    return needing(BRACKETED, claim)
