"""Fig. 4c: fusion keeps new mutations from being fixed, and hastens their extinction."""

import xarray as xr

from selfreset.claims.confidence import all_positive
from selfreset.claims.fungi.genotypes import WITH_AND_WITHOUT, apart_and_fused
from selfreset.claims.lookup import gap, needing, number, point
from selfreset.claims.verdict import Claim, provided

_LEAST_CASES = 20  # fewer make a binomial error untrustworthy


def judge(mutations: xr.Dataset) -> list[Claim]:
    claims = [
        _fewer(mutations, "fixed", "With fusion, fewer new mutations are fixed."),
        _fewer(mutations, "surviving", "With fusion, more new mutations die out."),
    ]
    return [needing(WITH_AND_WITHOUT, claim) for claim in claims]


def _fewer(mutations: xr.Dataset, fate: str, claim: str) -> Claim:
    last = mutations.isel(generation=-1)
    apart, fused = apart_and_fused(last)
    enough = bool((apart[fate] * mutations.attrs["mutations"] >= _LEAST_CASES).all())
    most = point(fused, anastomosis=float(last["anastomosis"][-1]))
    smallest, largest = (
        f"{number(apart.isel(spore_size=end), fate):.2g} without fusion to "
        f"{number(most.isel(spore_size=end), fate):.2g} at N_s = {int(last['spore_size'][end])}"
        for end in (0, -1)
    )
    drops = ", and from ".join(dict.fromkeys([smallest, largest]))
    drop, error = gap(apart, most, fate)
    exact = apart[f"{fate}_exact"] - most[f"{fate}_exact"]
    return Claim(
        id=f"fusion-leaves-fewer-mutations-{fate}",
        figure="4c",
        claim=claim,
        paper="above 0",
        measured=float(drop[-1]),
        error=float(error[-1]),
        exact=float(exact[-1]),
        verdict=provided(enough, all_positive(*gap(apart, fused, fate))),
        rule=f"In the last generation, fusion lowers the {fate} share at every spore size.",
        note=f"The share goes from {drops}; measured is the drop at the largest N_s. "
        "In our reading a mutation starts as one nucleus in one spore.",
    )
