"""Which kernels keep the variance bounded, judged by its late growth exponent γ."""

from dataclasses import replace
from itertools import product

import numpy as np
import xarray as xr

from selfreset.claims.confidence import errors_for
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, BEYOND_SAMPLING_ERROR, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.verdict import Claim, Verdict, all_of, matches, provided
from selfreset.claims.wording import rounded
from selfreset.figures.fig2 import statements

BOUNDED_WITHIN = 0.1
GROWING_ABOVE = 0.5
VARIANCE_WITHIN = 0.1  # of the mean field's

GAMMA = "The exponent $γ$ in $s² ∝ t^γ$ is 0 for a bounded variance and 1 for free diffusion."
CAN_SETTLE = "an $α$ below 2, at a density at which the variance can settle within the run"

Point = dict[str, float]


def judge(
    localization: xr.Dataset, delocalization: xr.Dataset, short_range: xr.Dataset
) -> list[Claim]:
    marginal = localization.marginal_alpha
    below = [point for point in points_of(localization) if point["alpha"] < marginal]
    above = [point for point in points_of(delocalization) if point["alpha"] > marginal]
    exponential = replace(
        unbounded(short_range, points_of(short_range), "a density above 0"),
        id="no-localization-exponential-kernel",
        claim=statements.SHORT_RANGE,
        statement=statements.SHORT_RANGE,
    )
    return [bounded(localization, below), unbounded(delocalization, above), exponential]


def judge_low_density(result: xr.Dataset) -> list[Claim]:
    """Theory says which runs can settle, so their outcome plays no part in how they are judged."""
    below = [point for point in points_of(result) if point["alpha"] < result.marginal_alpha]
    settling = [point for point in below if result["can_settle"].sel(point)]
    by_particles = replace(
        bounded(result, settling, CAN_SETTLE),
        id="localization-at-low-density",
        claim="For $α < 2$ even a sparse cloud has a bounded variance, wherever the run is long "
        "enough for it to settle.",
    )
    others = [point for point in below if point not in settling]
    return [by_particles, *([_bounded_later(result, others)] if others else [])]


def _bounded_later(result: xr.Dataset, points: list[Point]) -> Claim:
    runs = [result.sel(point) for point in points]
    ratios = [number(run, "over_mean_field") for run in runs]
    verdicts = [
        all_of(
            matches(
                ratio,
                1,
                number(run, "over_mean_field_error"),
                VARIANCE_WITHIN,
                errors_for(result.replicas),
            ),
            matches(
                number(run, "late_exponent"),
                0,
                number(run, "late_exponent_drift"),
                BOUNDED_WITHIN,
                errors=1,
            ),
        )
        for run, ratio in zip(runs, ratios, strict=True)
    ]
    worst = runs[int(np.argmax([abs(number(run, "late_exponent")) for run in runs]))]
    claim = Claim(
        id="localization-beyond-particles",
        claim="For $α < 2$ the clouds that are too slow to settle within a run settle later, "
        "according to the mean field.",
        statement=statements.BOUNDED,
        paper=0.0,
        quantity="the mean field's late growth exponent $γ$, in the cloud where it is farthest "
        "from 0",
        measured=number(worst, "late_exponent"),
        error=number(worst, "late_exponent_drift"),
        exact=0.0,
        verdict=all_of(*verdicts),
        rule="Reproduced if two things hold. From a quarter of the run on, the particles' variance "
        f"is within {VARIANCE_WITHIN:.0%} of the mean field's, {BEYOND_SAMPLING_ERROR}. And the "
        f"mean field, followed for far longer, ends with $γ$ within {BOUNDED_WITHIN} of 0.",
        note=f"{GAMMA} These clouds settle too late for a simulation of particles, so we check the "
        "mean field against the particles and then follow it further. The particles stop at "
        f"$t = {result.duration:g}$, when their variance is {listed(ratios, '{:.2f}')} times the "
        f"mean field's, for {all_named(points)}. The mean field goes on until $t$ = "
        f"{listed((rounded(number(run, 'late_time')) for run in runs), '{}')}.",
        sensitivity="The quoted error is how far $γ$ moves when that time is halved.",
    )
    solved = np.isfinite(ratios).all()
    lacking = "" if solved else "clouds that settle before $t = 10¹⁶$"
    return qualified(claim, result, lacking=lacking)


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
        claim=statements.BOUNDED,
        statement=statements.BOUNDED,
        paper=0.0,
        quantity="the variance's growth exponent $γ$, in the setting where it is farthest from 0",
        measured=worst.value,
        error=worst.error,
        exact=0.0,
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
        claim=statements.UNBOUNDED,
        statement=statements.UNBOUNDED,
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
