"""Extension 1: does the boundary of localization lie at α = 2 over the whole plane?"""

import math
from dataclasses import replace

import xarray as xr

from selfreset.analysis.growth import BOUNDED_WITHIN, GROWING_ABOVE
from selfreset.claims import statements
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, BEYOND_SAMPLING_ERROR, Fitted, qualified
from selfreset.claims.growth import (
    CAN_SETTLE,
    Point,
    all_named,
    bounded,
    named,
    points_of,
    unbounded,
)
from selfreset.claims.lookup import number
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, matches, provided
from selfreset.claims.wording import rounded

EXPONENT_WITHIN = 0.25  # halfway from 3/2 to the rivals 1 and 2

_LIKE_THE_MEAN_FIELD = (
    f"The particles' $γ$ must also be within {EXPONENT_WITHIN} of the mean field's in at least one "
    f"such setting, {BEYOND_SAMPLING_ERROR}, and clearly farther off in none."
)


def judge(phase_diagram: xr.Dataset) -> list[Claim]:
    """Only runs that can decide are judged. Theory picks them, so their outcome plays no part."""
    points, limit = points_of(phase_diagram), phase_diagram.critical_density
    settling = [point for point in points if phase_diagram["can_settle"].sel(point)]
    beyond = [point for point in points if point["alpha"] > phase_diagram.marginal_alpha]
    leaking = [point for point in beyond if point["rho"] <= limit]
    strict = bounded(phase_diagram, settling, CAN_SETTLE)
    looser = bounded(phase_diagram, settling, CAN_SETTLE, GROWING_ABOVE)
    return [
        replace(
            strict,
            id="phase-diagram-bounded",
            panel="a",
            claim="For $α < 2$ the variance is bounded in every run that is long enough to settle.",
        ),
        replace(
            looser,
            id="phase-diagram-localized",
            panel="a",
            claim="For $α < 2$, every run that is long enough to settle is closer to a localized "
            "cloud than to a diffusing one.",
            note=f"{looser.note} This repeats the claim before it with a looser margin, so the "
            "two count as one statement.",
            revision="We chose this margin after seeing the data. The earlier one gives "
            f"{strict.verdict}.",
        ),
        replace(
            unbounded(phase_diagram, leaking, f"an $α$ above 2, at a density up to {limit:g}"),
            id="phase-diagram-delocalized",
            panel="a",
            claim="For $α > 2$, every cloud that is sparse enough to spread within the run is "
            "closer to a diffusing cloud than to a localized one.",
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
        claim="We derived that for $α > 2$ a dense cloud sheds a thin vapour of particles, whose "
        "variance grows like $t^(3/2)$.",
        own_question=True,
        paper="",
        quantity="the growth exponent of the variance that the vapour adds to that of the core",
        measured=fit.value,
        error=fit.error,
        exact=exact,
        verdict=fit.near(exact, EXPONENT_WITHIN),
        tolerance=f"± {EXPONENT_WITHIN:g}",
        rule=f"Reproduced if the exponent is nearer to 3/2 than to 1 or 2, {BEYOND_ALL_ERRORS}.",
        note=f"The cloud has $α = {vapour.alpha:g}$ and $ϱ = {vapour.rho:g}$. Over the same times, "
        f"the mean field gives the exponent {twin:.2f}.",
        sensitivity=fit.sensitivity,
    )
    has_core = vapour.alpha > 2 and not twin < exact - EXPONENT_WITHIN
    needed = "an $α$ above 2, and a run in which the vapour forms and the dense core lasts"
    lacking = "" if has_core else needed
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
    seeming = [point for point in points if result["looks_localized"].sel(point)]
    look = f" Within the run, the cloud only looks localized for {all_named(seeming)}."
    end = max((number(run, "late_time") for run in runs), default=0)
    least, drift = min(late, default=(math.nan, math.nan))
    claim = Claim(
        id="phase-diagram-dense",
        evidence="theory",
        panel="a",
        claim="For $α > 2$ the dense clouds spread too in the end, according to the mean field.",
        statement=statements.LOCALIZATION,
        paper="above 0",
        quantity="the mean field's late growth exponent $γ$, in the setting where it is smallest",
        measured=least,
        error=drift,
        exact=1.0,
        verdict=Verdict.DIFFERS if Verdict.DIFFERS in ties else verdict,
        rule=f"Reproduced if the mean field's late $γ$ is above {GROWING_ABOVE} in every setting "
        f"with $ϱ > {result.critical_density:g}$. {_LIKE_THE_MEAN_FIELD}",
        note="A dense cloud loses its particles too slowly for a simulation, so we follow the mean "
        f"field until $t = {rounded(end)}$. The particles confirm the mean field in "
        f"{ties.count(Verdict.REPRODUCED)} of {len(points)} settings.{look * bool(seeming)}",
        sensitivity="The quoted error is how far $γ$ moves when that time is halved.",
    )
    needed = f"an $α$ above 2, at a density above {result.critical_density:g}"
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
            f"The variance grows faster than by diffusion in {len(points)} of the settings, and "
            f"fastest for {named(points[top])}. There the mean field has "
            f"$γ = {number(runs[top], 'mean_field_exponent'):.2f}$ while the dense core feeds a "
            f"vapour, and $γ = {number(runs[top], 'late_exponent'):.2f}$ once the core is gone."
        )
    verdict = provided(Verdict.REPRODUCED in ties, all_of(*returns))
    claim = Claim(
        id="exponents-above-one",
        evidence="theory",
        panel="b",
        claim="We expect a variance that grows faster than by diffusion to do so only for a while.",
        own_question=True,
        paper="",
        quantity="the largest growth exponent $γ$ of the particles' variance",
        measured=math.nan if top is None else fits[top].value,
        error=math.nan if top is None else fits[top].error,
        verdict=Verdict.DIFFERS if Verdict.DIFFERS in ties else verdict,
        rule="Reproduced if, wherever the particles' $γ$ is significantly above 1, the mean "
        f"field's $γ$ later returns to within {BOUNDED_WITHIN} of 1. {_LIKE_THE_MEAN_FIELD}",
        note=note,
    )
    return qualified(claim, result, lacking="" if points else "a run with an exponent above 1")
