"""What the claims about fleets share."""

from dataclasses import replace

import xarray as xr

from selfreset.claims.verdict import Claim, Verdict

# A fleet forgets its start in about 1/p rides, and moves to the quarter in about 1/q.
SETTLING_TIMES = 3


def longest_run(result: xr.Dataset, scheme: str) -> xr.Dataset:
    """All NaN, and so inconclusive, for a scheme that the sweep lacks."""
    return result.reindex(scheme=[scheme]).isel(scheme=0, rides=-1)


def exact_or_none(value: xr.DataArray) -> float | None:
    return float(value) if value.notnull() else None


def about_munich(claims: list[Claim], *results: xr.Dataset, quarter: bool = False) -> list[Claim]:
    """Undecided, unless the network is Munich, with a real ``quarter`` if they need one."""
    for facts in (result.attrs for result in results):
        if not facts["is_munich"]:
            network = "a generated stand-in" if facts["stand_in"] else facts["city_name"]
            return _undecided(claims, f"The network is {network}, not the whole of Munich.")
        if quarter and facts["made_up_quarter"]:
            return _undecided(claims, "The quarter is made up, not a district of Munich.")
    return claims


def _undecided(claims: list[Claim], why: str) -> list[Claim]:
    return [
        replace(claim, verdict=Verdict.INCONCLUSIVE, note=f"{why} {claim.note}".strip())
        for claim in claims
    ]
