"""Which kernels keep the variance bounded, judged by its late growth exponent γ."""

from dataclasses import replace

import numpy as np
import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.analysis.growth import BOUNDED_WITHIN
from selfreset.claims import statements
from selfreset.claims.fitted import BEYOND_SAMPLING_ERROR, qualified
from selfreset.claims.growth import (
    CAN_SETTLE,
    GAMMA,
    Point,
    all_named,
    bounded,
    points_of,
    unbounded,
)
from selfreset.claims.lookup import if_known, listed, number
from selfreset.claims.verdict import Claim, all_of, matches
from selfreset.claims.wording import rounded

VARIANCE_WITHIN = 0.1  # of the mean field's

_OTHER_DENSITIES = (
    "The study's densities were 0.5 and 2 until we had seen their data, with the verdict "
    "reproduced."
)


def judge(
    localization: xr.Dataset, delocalization: xr.Dataset, short_range: xr.Dataset
) -> list[Claim]:
    marginal = localization.marginal_alpha
    below = [point for point in points_of(localization) if point["alpha"] < marginal]
    above = [point for point in points_of(delocalization) if point["alpha"] > marginal]
    exponential = replace(
        unbounded(short_range, points_of(short_range), "a density above 0"),
        id="no-localization-exponential-kernel",
        panel="f",
        claim=statements.SHORT_RANGE,
        statement=statements.SHORT_RANGE,
    )
    settles = replace(
        bounded(localization, below),
        panel="f",
        revision="After first runs, the density of this test was raised from 4 to 5, since at "
        "$α = 1.5$ the sparser cloud settles slowly. The earlier density gave reproduced too.",
    )
    return [settles, replace(unbounded(delocalization, above), panel="f"), exponential]


def judge_low_density(result: xr.Dataset) -> list[Claim]:
    """Theory says which runs can settle, so their outcome plays no part in how they are judged."""
    below = [point for point in points_of(result) if point["alpha"] < result.marginal_alpha]
    settling = [point for point in below if result["can_settle"].sel(point)]
    by_particles = replace(
        bounded(result, settling, CAN_SETTLE),
        id="localization-at-low-density",
        claim="For $α < 2$ even a sparse cloud has a bounded variance, wherever the run is long "
        "enough for it to settle.",
        panel="f",
        revision=_OTHER_DENSITIES,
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
    last = [number(run, "last_variance") / number(run, "mean_field_variance") for run in runs]
    worst = runs[int(np.argmax([abs(number(run, "late_exponent")) for run in runs]))]
    claim = Claim(
        id="localization-beyond-particles",
        panel="f",
        evidence="theory",
        claim="For $α < 2$ the clouds that are too slow to settle within a run settle later, "
        "according to the mean field.",
        statement=statements.LOCALIZATION,
        paper=0.0,
        quantity="the mean field's late growth exponent $γ$, in the cloud where it is farthest "
        "from 0",
        measured=number(worst, "late_exponent"),
        error=number(worst, "late_exponent_drift"),
        exact=0.0,
        verdict=all_of(*verdicts),
        tolerance=f"± {BOUNDED_WITHIN:g}",
        rule="Reproduced if two things hold. From a quarter of the run on, the particles' variance "
        f"is within {VARIANCE_WITHIN:.0%} of the mean field's, {BEYOND_SAMPLING_ERROR}. And the "
        f"mean field, followed for far longer, ends with $γ$ within {BOUNDED_WITHIN} of 0.",
        note=f"{GAMMA} These clouds settle too late for a simulation of particles, so we check the "
        "mean field against the particles and then follow it further. The particles stop at "
        f"$t = {result.duration:g}$, when their variance is {listed(ratios, '{:.2f}')} times the "
        f"mean field's, for {all_named(points)}. The mean field goes on until $t$ = "
        f"{listed((rounded(number(run, 'late_time')) for run in runs), '{}')}.",
        sensitivity="The quoted error is how far $γ$ moves when that time is halved.",
        revision=f"{_OTHER_DENSITIES} At first only the last variance was compared."
        + if_known(f" That is {listed(last, '{:.2f}')} times the mean field's."),
    )
    solved = np.isfinite(ratios).all()
    lacking = "" if solved else "clouds that settle before $t = 10¹⁶$"
    return qualified(claim, result, lacking=lacking)
