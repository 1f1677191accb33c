"""When a run of fleets can speak for the paper's: in its city, and once it has settled."""

from dataclasses import replace

import xarray as xr

from selfreset.claims.verdict import Claim, Verdict
from selfreset.claims.wording import literal

# A fleet forgets its start in about 1/p rides, and moves to the quarter in about 1/q.
SETTLING_TIMES = 3


def about_munich(claims: list[Claim], *results: xr.Dataset, quarter: bool = False) -> list[Claim]:
    """Undecided, unless the network is Munich, with a real ``quarter`` if they need one."""
    for facts in (result.attrs for result in results):
        if not facts["is_munich"]:
            network = "a generated stand-in" if facts["stand_in"] else literal(facts["city_name"])
            why = f"The paper's claim is about the whole of Munich, but the network is {network}."
            return _undecided(claims, why)
        if quarter and facts["made_up_quarter"]:
            return _undecided(claims, "The quarter is made up, not a district of Munich.")
    return claims


def _undecided(claims: list[Claim], why: str) -> list[Claim]:
    return [
        replace(claim, verdict=Verdict.INCONCLUSIVE, note=f"{why} {claim.note}".strip())
        for claim in claims
    ]
