"""Claims that the variance stays bounded, or does not, at each point of a sweep."""

from dataclasses import replace
from itertools import product

import numpy as np
import xarray as xr

from selfreset.analysis.growth import BOUNDED_WITHIN, GROWING_ABOVE
from selfreset.claims import statements
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import listed
from selfreset.claims.verdict import Claim, Verdict, all_of, provided

GAMMA = "The exponent $γ$ in $s² ∝ t^γ$ is 0 for a bounded variance and 1 for free diffusion."
CAN_SETTLE = "an $α$ below 2, at a density at which the variance can settle within the run"
Point = dict[str, float]


def named(point: Point) -> str:
    symbols = {"alpha": "α", "rho": "ϱ"}
    return " with ".join(f"${symbols[key]} = {value:g}$" for key, value in point.items())


def all_named(points: list[Point]) -> str:
    return listed(map(named, points), "{}")


def points_of(result: xr.Dataset) -> list[Point]:
    """Every point of the sweep at which there are resets."""
    swept = [name for name in ("alpha", "rho") if name in result.dims]
    grid = product(*(result[name].values.tolist() for name in swept))
    points = [dict(zip(swept, values, strict=True)) for values in grid]
    return [point for point in points if point["rho"] > 0]


def bounded(
    result: xr.Dataset,
    points: list[Point],
    needed: str = "an $α$ below 2",
    within: float = BOUNDED_WITHIN,
) -> Claim:
    fits = [Fitted.of(result, "exponent", **point) for point in points]
    verdicts = [
        _excused(fit.near(0, within), not result["can_settle"].sel(point))
        for fit, point in zip(fits, points, strict=True)
    ]
    worst, where = _worst([-abs(fit.value) for fit in fits], fits, points)
    claim = Claim(
        id="localization-below-alpha-2",
        claim="For $α < 2$ the variance stays bounded, at every density.",
        statement=statements.LOCALIZATION,
        paper=0.0,
        quantity="the variance's growth exponent $γ$, in the setting where it is farthest from 0",
        measured=worst.value,
        error=worst.error,
        exact=0.0,
        tolerance=f"± {within}",
        verdict=all_of(*verdicts),
        rule=f"Reproduced if $γ$ is within {within} of 0 in every setting, {BEYOND_ALL_ERRORS}. If "
        "the variance still grows in a run that is too short to settle, the verdict is "
        "inconclusive.",
        note=f"{GAMMA} The value shown is for {where}.",
        sensitivity=worst.sensitivity,
    )
    return _tallied(qualified(claim, result, lacking="" if points else needed), verdicts, points)


def unbounded(result: xr.Dataset, points: list[Point], needed: str = "an $α$ above 2") -> Claim:
    fits = [Fitted.of(result, "exponent", **point) for point in points]
    verdicts = [
        _excused(fit.above(GROWING_ABOVE), point["rho"] > result.critical_density)
        for fit, point in zip(fits, points, strict=True)
    ]
    worst, where = _worst([fit.value for fit in fits], fits, points)
    claim = Claim(
        id="no-localization-above-alpha-2",
        claim="For $α > 2$ the variance grows without bound, at every density.",
        statement=statements.LOCALIZATION,
        paper="above 0",
        quantity="the variance's growth exponent $γ$, in the setting where it is smallest",
        measured=worst.value,
        error=worst.error,
        exact=1.0,
        verdict=all_of(*verdicts),
        rule=f"Reproduced if $γ$ is above {GROWING_ABOVE} in every setting, {BEYOND_ALL_ERRORS}. "
        f"Above $ϱ = {result.critical_density:g}$ a cloud can lose its particles very slowly, so a "
        "smaller $γ$ there makes the verdict inconclusive.",
        note=f"{GAMMA} The value shown is for {where}.",
        sensitivity=worst.sensitivity,
    )
    return _tallied(qualified(claim, result, lacking="" if points else needed), verdicts, points)


def _excused(verdict: Verdict, too_short: bool) -> Verdict:
    """A run that may be too short cannot count against the paper."""
    return provided(not (too_short and verdict is Verdict.DIFFERS), verdict)


def _tallied(claim: Claim, verdicts: list[Verdict], points: list[Point]) -> Claim:
    if not points:
        return claim
    densities = [point["rho"] for point in points]
    span = " to ".join(dict.fromkeys(f"{end(densities):g}" for end in (min, max)))
    shown = verdicts.count(Verdict.REPRODUCED)
    count = f"The claim is confirmed in {shown} of {len(points)} settings, at $ϱ$ = {span}."
    return replace(claim, note=f"{claim.note} {count}")


def _worst(scores: list[float], fits: list[Fitted], points: list[Point]) -> tuple[Fitted, str]:
    """The fit with the lowest score, and its setting in words."""
    if not points:
        return Fitted(np.nan, np.nan, np.nan, np.nan, replicas=0), ""
    index = int(np.argmin(scores))
    return fits[index], named(points[index])
