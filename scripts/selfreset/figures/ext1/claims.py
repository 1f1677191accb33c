"""Extension 1: does the boundary of localization lie at α = 2 over the whole plane?"""

import math
from dataclasses import replace

import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import number
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, matches, provided
from selfreset.figures.fig2 import statements
from selfreset.figures.fig2.growth_claims import (
    BOUNDED_WITHIN,
    GROWING_ABOVE,
    Point,
    bounded,
    named,
    points_of,
    unbounded,
)

EXPONENT_WITHIN = 0.25  # halfway from 3/2 to the rivals 1 and 2


def judge(phase_diagram: xr.Dataset) -> list[Claim]:
    """Only runs that can decide are judged. Theory picks them, so their outcome plays no part."""
    points, limit = points_of(phase_diagram), phase_diagram.critical_density
    settling = [point for point in points if phase_diagram["can_settle"].sel(point)]
    beyond = [point for point in points if point["alpha"] > phase_diagram.marginal_alpha]
    leaking = [point for point in beyond if point["rho"] <= limit]
    needed = "an α below 2, at a density that can settle"
    looser = bounded(phase_diagram, settling, needed, GROWING_ABOVE)
    return [
        replace(
            bounded(phase_diagram, settling, needed),
            id="phase-diagram-bounded",
            panel="a",
            claim="Left of α = 2, every run that can settle has a bounded variance.",
        ),
        replace(
            looser,
            id="phase-diagram-localized",
            panel="a",
            claim="Left of α = 2, every run that can settle is nearer localized than diffusing.",
            note=f"{looser.note} It repeats phase-diagram-bounded with a looser margin, so the "
            "tally counts the two once.",
        ),
        replace(
            unbounded(phase_diagram, leaking, f"an α above 2, at a density up to {limit:g}"),
            id="phase-diagram-delocalized",
            panel="a",
            claim="Right of α = 2, every run that can spread is nearer diffusing than localized.",
        ),
        _dense(phase_diagram, [point for point in beyond if point not in leaking]),
        _above_one(phase_diagram, [p for p in beyond if phase_diagram["above_one"].sel(p)]),
    ]


def judge_vapour(vapour: xr.Dataset) -> list[Claim]:
    fit, exact = Fitted.of(vapour, "exponent"), vapour.exact_exponent
    twin = number(vapour, "mean_field_exponent")
    claim = Claim(
        id="vapour-growth",
        panel="c",
        claim="We derived that a dense cloud at α > 2 sheds a vapour, whose variance grows like "
        "t^(3/2).",
        own_question=True,
        paper="",
        measured=fit.value,
        error=fit.error,
        exact=exact,
        verdict=fit.near(exact, EXPONENT_WITHIN),
        rule=f"Reproduced if the exponent is nearer to 3/2 than to 1 or 2, {BEYOND_ALL_ERRORS}.",
        note="Measured: the power of time by which the variance grows beyond the core's, at "
        f"α = {vapour.alpha:g} and ϱ = {vapour.rho:g}. The mean field gives {twin:.2f} over the "
        f"same span. {fit.sensitivity}",
    )
    has_core = vapour.alpha > 2 and not twin < exact - EXPONENT_WITHIN
    lacking = (
        "" if has_core else "an α above 2, and a run in which the vapour forms and the core lasts"
    )
    return [qualified(claim, vapour, lacking=lacking)]


def _like_the_mean_field(result: xr.Dataset, point: Point) -> Verdict:
    fit, twin = Fitted.of(result, "exponent", **point), result["mean_field_exponent"].sel(point)
    return matches(fit.value, float(twin), fit.sampling_reach, EXPONENT_WITHIN, errors=1)


def _dense(result: xr.Dataset, points: list[Point]) -> Claim:
    """A few escapes decide γ in these runs, so not every one can confirm the mean field."""
    runs = [result.sel(point) for point in points]
    late = [(number(run, "late_exponent"), number(run, "late_exponent_drift")) for run in runs]
    spread = [exceeds(value, GROWING_ABOVE, drift, errors=1) for value, drift in late]
    ties = [_like_the_mean_field(result, point) for point in points]
    verdict = provided(Verdict.REPRODUCED in ties, all_of(*spread))
    seeming = [named(point) for point in points if result["looks_localized"].sel(point)]
    least, drift = min(late, default=(math.nan, math.nan))
    claim = Claim(
        id="phase-diagram-dense",
        panel="a",
        claim="Right of α = 2, the dense clouds spread too, when the mean field follows them on.",
        statement=statements.UNBOUNDED,
        paper="above 0",
        measured=least,
        error=drift,
        exact=1.0,
        verdict=Verdict.DIFFERS if Verdict.DIFFERS in ties else verdict,
        rule=f"Reproduced if the mean field's late γ is above {GROWING_ABOVE} in every cell above "
        f"ϱ = {result.critical_density:g}. Beyond its sampling error, the particles' γ must be "
        f"within {EXPONENT_WITHIN} of the mean field's in one such cell, and farther off in none.",
        note="Measured: the mean field's least γ at t = "
        f"{max((number(run, 'late_time') for run in runs), default=0):.0e}. The particles confirm "
        f"the mean field in {ties.count(Verdict.REPRODUCED)} of {len(points)} cells. These only "
        f"look localized: {'; '.join(seeming) or 'none'}.",
    )
    needed = f"an α above 2, at a density above {result.critical_density:g}"
    return qualified(claim, result, lacking="" if points else needed)


def _above_one(result: xr.Dataset, points: list[Point]) -> Claim:
    fits = [Fitted.of(result, "exponent", **point) for point in points]
    ties = [_like_the_mean_field(result, point) for point in points]
    runs = [result.sel(point) for point in points]
    returns = [
        matches(
            number(run, "late_exponent"), 1, number(run, "late_exponent_drift"), BOUNDED_WITHIN, 1
        )
        for run in runs
    ]
    top = max(range(len(fits)), key=lambda index: fits[index].value, default=None)
    note = ""
    if top is not None:
        note = (
            f"Measured: the largest of {len(points)} such γ, at {named(points[top])}. There the "
            f"mean field has {number(runs[top], 'mean_field_exponent'):.2f} while its core feeds "
            f"the vapour, and {number(runs[top], 'late_exponent'):.2f} once the core is gone."
        )
    verdict = provided(Verdict.REPRODUCED in ties, all_of(*returns))
    claim = Claim(
        id="exponents-above-one",
        panel="b",
        claim="We expect growth exponents above 1 to be a passing stage of the mean field.",
        own_question=True,
        paper="",
        measured=math.nan if top is None else fits[top].value,
        error=math.nan if top is None else fits[top].error,
        verdict=Verdict.DIFFERS if Verdict.DIFFERS in ties else verdict,
        rule=f"Reproduced if, wherever γ is significantly above 1, the mean field's γ returns to "
        f"within {BOUNDED_WITHIN} of 1. Beyond its sampling error, the particles' γ must be within "
        f"{EXPONENT_WITHIN} of the mean field's in one such cell, and farther off in none.",
        note=note,
    )
    return qualified(claim, result, lacking="" if points else "a run with an exponent above 1")
