"""Figs. 2a and 2e: the forms of the tails, their scaling and their flux, judged on tracers.

Counted particles and the mean field serve as cross-checks.
"""

import math
from dataclasses import replace

import xarray as xr

from selfreset.claims import statements
from selfreset.claims.counting_notes import CALIBRATED, exact_by_counting
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import if_known, listed, number, point
from selfreset.claims.tails import MARGIN, TREND_AND_NUMBER, both, nearest_form
from selfreset.claims.verdict import Claim, Verdict, all_of
from selfreset.claims.wording import rounded
from selfreset.figures.fig2.pair_counting import conclusion
from selfreset.theory import pair_counting

NEXT_FORM = 0.5  # a tail is compared with the forms for α plus and minus this
FLUX_MARGIN = 2 * MARGIN  # the ratio of the fluxes is ϱ/c²
POWER, POWER_WITHIN = 0.5, 0.05
FEWEST_DENSITIES = 3
DEEP_ENOUGH = 1e-12  # a tail must be sampled until only this share of the particles lies beyond

_FORM_RULE = (
    "We fit $exp(−c·χ^(1 − β/2))$ to the outer half of the sampled decades. The form holds if the "
    f"shape parameter $β$ is nearer to $α$ than to $α ± {NEXT_FORM}$"
)
_ON_THE_MEAN_FIELD = "The earlier criterion used the mean field's far tail"


def judge(
    far_tails: xr.Dataset,
    histograms: xr.Dataset,
    tails: xr.Dataset,
    scaling: xr.Dataset,
    counting: xr.Dataset,
) -> list[Claim]:
    alphas = far_tails["alpha"].values.tolist()
    stretched = [alpha for alpha in alphas if 0 < alpha < 2]
    return [
        _exponential(far_tails, histograms),
        _stretched_form(far_tails, stretched),
        *(_stretched(far_tails, tails, alpha) for alpha in stretched),
        _algebraic(far_tails, tails, conclusion(counting)),
        *(_scaling(far_tails, scaling, alpha) for alpha in alphas),
        _flux(far_tails, tails),
    ]


def _statement(alpha: float) -> str:
    return {0.0: statements.EXPONENTIAL, 2.0: statements.ALGEBRAIC}.get(alpha, statements.STRETCHED)


def _form(far: xr.Dataset, alpha: float) -> Verdict:
    shape = Fitted.of(far, "shape", alpha=alpha)
    return nearest_form(shape, alpha, alpha - NEXT_FORM, alpha + NEXT_FORM)


def _if_deep(claim: Claim, far: xr.Dataset, alphas: list[float], lacking: str = "") -> Claim:
    """The claim, or an inconclusive one if a tail is not sampled far enough out."""
    if not (alphas and (far["least_share"].reindex(alpha=alphas) <= DEEP_ENOUGH).all()):
        where = f"$α$ = {listed(alphas)}" if alphas else "an $α$ between 0 and 2"
        lacking = f"a tail at {where} that is sampled down to a share of {rounded(DEEP_ENOUGH)}"
    return qualified(claim, far, lacking=lacking)


def _tail(far: xr.Dataset, alpha: float, name: str, counted_as: str) -> Claim:
    """What the claims on a tail's form and its number have in common."""
    row, papers = point(far, alpha=alpha, rho=far.shown_rho), far.paper_coefficient
    fit, shape = Fitted.of(row, "coefficient"), Fitted.of(row, "shape")
    return Claim(
        id="",
        panel="e",
        claim=_statement(alpha),
        statement=_statement(alpha),
        paper=papers,
        quantity=f"the {name} of the sampled far tail, at $ϱ = {far.shown_rho:g}$",
        measured=fit.value,
        error=fit.error,
        exact=number(row, "exact_coefficient"),
        verdict=both(_form(far, alpha), fit.near(papers, MARGIN * papers)),
        tolerance=f"± {MARGIN:.0%}",
        rule=f"{_FORM_RULE}. The number holds if the {name} is within {MARGIN:.0%} of $√ϱ$. Both "
        f"must do so {BEYOND_ALL_ERRORS}. {TREND_AND_NUMBER}",
        note=f"The fit is from $χ = {rounded(number(row, 'window_start'), 2)}$ to "
        f"${rounded(number(row, 'window_end'), 2)}$, where a share of "
        f"{rounded(number(row, 'least_share'))} is left. It gives the shape $β$ = {shape.shown}."
        + if_known(f" There the mean field has {number(row, 'mean_field_coefficient'):.3f}."),
        sensitivity=f"{exact_by_counting(pair_counting.tails(far.shown_rho)[counted_as])} "
        f"{fit.sensitivity}",
    )


def _exponential(far: xr.Dataset, histograms: xr.Dataset) -> Claim:
    claim, counted = _tail(far, 0.0, "decay rate", "rate"), Fitted.of(histograms, "rate")
    claim = replace(
        claim,
        id="exponential-tail",
        note="The exact decay rate is $√(ϱ/2)$. The factor $1/2$ is the value of the kernel at "
        f"$α = 0$, which the paper's expansion replaces by 1. {claim.note}",
        revision="The earlier criterion used the particles of Fig. 2b, and gave qualitative."
        + if_known(f" In this run they give the rate {counted.value:.2f}."),
    )
    return _if_deep(claim, far, [0.0])


def _algebraic(far: xr.Dataset, tails: xr.Dataset, on_counting: str) -> Claim:
    claim = _tail(far, 2.0, "exponent", "exponent")
    counted = Fitted.of(tails, "coefficient", alpha=2.0)
    claim = replace(
        claim,
        id="algebraic-tail",
        note="The exact exponent solves $a(a + 1) = ϱ(1 − 2^(−a))$, so the paper's $√ϱ$ is only "
        f"its leading term at large $ϱ$. {claim.note}",
        sensitivity=f"{claim.sensitivity} {on_counting}",
        revision="The earlier criterion used particles from $t = 100$ to 400, and gave "
        "qualitative."
        + if_known(
            f" Those of Fig. 2c give {counted.value:.2f} from $t = {tails.pooled_from:g}$ to "
            f"{tails.duration:g}; a tail that is still filling looks too steep."
        ),
    )
    return _if_deep(claim, far, [2.0])


def _stretched(far: xr.Dataset, tails: xr.Dataset, alpha: float) -> Claim:
    claim = _tail(far, alpha, "coefficient $c$", "stretched")
    bare = Fitted.of(far, "bare_coefficient", alpha=alpha)
    limit = number(point(tails[["limit_coefficient"]], alpha=alpha), "limit_coefficient")
    claim = replace(
        claim,
        id=f"stretched-tail-alpha-{alpha:g}",
        claim=f"At $α = {alpha:g}$ the far tail is "
        f"$exp(−c·χ^{1 - alpha / 2:g}/{1 - alpha / 2:g})$, with $c = √ϱ$.",
        calibrated=True,
        note=f"{claim.note} The paper's formula is a limit, in which the kernel $1/(1 + χ^α)$ has "
        "become $χ^(−α)$. To find that limit we fit $exp(−c·∫√K dχ)$, with the whole kernel. The "
        f"formula as it stands gives $c$ = {bare.shown} in this range. {CALIBRATED}",
        revision=f"{_ON_THE_MEAN_FIELD}, and gave reproduced."
        + if_known(f" Extrapolated to infinite distance, that gives $c = {limit:.2f}$."),
    )
    return _if_deep(claim, far, [alpha])


def _stretched_form(far: xr.Dataset, alphas: list[float]) -> Claim:
    shapes = {alpha: Fitted.of(far, "shape", alpha=alpha) for alpha in alphas or [1.0]}
    alpha, worst = max(shapes.items(), key=lambda item: abs(item[1].value - item[0]))
    claim = Claim(
        id="stretched-tail-form",
        panel="e",
        claim="For $0 < α < 2$ the far tail is a stretched exponential in $χ^(1 − α/2)$.",
        statement=statements.STRETCHED,
        paper=alpha,
        quantity="the shape parameter $β$ of the sampled far tail, where it is farthest from $α$",
        measured=worst.value,
        error=worst.error,
        verdict=all_of(*(_form(far, each) for each in alphas)),
        tolerance=f"± {NEXT_FORM / 2:g}",
        rule=f"{_FORM_RULE}, {BEYOND_ALL_ERRORS}. Reproduced if it holds at every $α$.",
        note=f"At $α$ = {listed(alphas)} we find $β$ = "
        f"{listed((each.value for each in shapes.values()), '{:.2f}')}. Unlike the coefficient, "
        "the form does not depend on how pairs are counted.",
        sensitivity=worst.sensitivity,
    )
    return _if_deep(claim, far, alphas)


def _scaling(far: xr.Dataset, scaling: xr.Dataset, alpha: float) -> Claim:
    power, densities = Fitted.of(far, "power", alpha=alpha), far["rho"].values
    counted = Fitted.of(scaling, "power", alpha=alpha).value
    limit = number(point(scaling[["limit_power"]], alpha=alpha), "limit_power")
    steepness = {0.0: "decay rate", 2.0: "exponent"}.get(alpha, "coefficient")
    revisions = {
        0.0: "The earlier criterion used counted particles, and gave reproduced.",
        1.0: f"{_ON_THE_MEAN_FIELD}, and gave reproduced.",
        2.0: f"{_ON_THE_MEAN_FIELD}, and gave qualitative.",
    }
    offset = " The exact exponent is about $√ϱ − 1/2$, so $b$ nears $1/2$ only at large $ϱ$."
    too_near = ", because they end before the tail has its final form" if alpha > 0 else ""
    claim = Claim(
        id=f"tail-scaling-alpha-{alpha:g}",
        panel="e",
        claim=f"At $α = {alpha:g}$ the tail's {steepness} $c$ grows in proportion to $√ϱ$.",
        statement=_statement(alpha),
        paper=POWER,
        quantity="the power $b$ in $c ∝ ϱ^b$, from the sampled far tails",
        measured=power.value,
        error=power.error,
        exact=number(far.sel(alpha=alpha), "exact_power"),
        verdict=both(power.above(0), power.near(POWER, POWER_WITHIN)),
        tolerance=f"± {POWER_WITHIN:g}",
        rule=f"The trend holds if $b$ is above 0, and the number if $b$ is within {POWER_WITHIN} "
        f"of $1/2$, {BEYOND_ALL_ERRORS}. {TREND_AND_NUMBER}",
        note=f"The power is fitted at $ϱ$ = {listed(densities)}, and does not depend on how pairs "
        "are counted."
        + (offset if alpha == 2 else "")
        + if_known(
            f" The mean field's far tail gives {limit:.2f}. Counted particles give {counted:.2f}"
            f"{too_near}."
        ),
        sensitivity=power.sensitivity,
        revision=revisions.get(alpha, ""),
    )
    lacking = "" if densities.size >= FEWEST_DENSITIES else f"{FEWEST_DENSITIES} densities"
    return _if_deep(claim, far, [alpha], lacking)


def _flux(far: xr.Dataset, tails: xr.Dataset) -> Claim:
    """In a stationary tail, resets carry back what diffuses out. So their flux is −p′."""
    rho, alphas = far.shown_rho, far["alpha"].values.tolist()

    def ratio_at(alpha: float) -> Fitted:
        c = Fitted.of(far, "coefficient", alpha=alpha, rho=rho)
        ratio = rho / c.value**2
        parts = (2 * ratio * each / c.value for each in (c.error, c.window_shift, c.drift))
        return Fitted(ratio, *parts, c.replicas)  # type: ignore[call-arg]

    ratios = {alpha: ratio_at(alpha) for alpha in alphas}
    alpha, worst = max(ratios.items(), key=lambda item: abs(item[1].value - 1))
    solved = tails["limit_flux_ratio"].reindex(alpha=alphas).values
    claim = Claim(
        id="approximate-flux",
        panel="a",
        claim=statements.FLUX,
        statement=statements.FLUX,
        paper=1.0,
        quantity="the paper's flux divided by that in the sampled far tail, at the $α$ where they "
        "differ most",
        measured=worst.value,
        error=worst.error,
        exact=rho / number(far.sel(alpha=alpha, rho=rho), "exact_coefficient") ** 2,
        verdict=all_of(*(both(_form(far, a), r.near(1, FLUX_MARGIN)) for a, r in ratios.items())),
        tolerance=f"± {FLUX_MARGIN:.0%}",
        rule="In a stationary tail the true flux is $−p′$, so the ratio tends to $ϱ/c²$, with the "
        "tail's coefficient $c$. The form holds if the tail has the paper's form at every $α$. The "
        f"number holds if the ratio is within {FLUX_MARGIN:.0%} of 1, {BEYOND_ALL_ERRORS}. "
        f"{TREND_AND_NUMBER}",
        note="The paper derives its tails from this approximation, in which $p$ is the probability "
        f"density of the particles and $p′$ is its slope. For $α$ = {listed(alphas)}, the ratio is "
        f"{listed((each.value for each in ratios.values()), '{:.2f}')}. That it is near 1 for "
        "$0 < α < 2$ follows from how we chose to count pairs.",
        sensitivity="Counting pairs in another way changes all the ratios together, so no way "
        f"makes them all 1. {worst.sensitivity}",
        revision=f"{_ON_THE_MEAN_FIELD}, and gave qualitative."
        + if_known(f" That gives the ratios {listed(solved, '{:.2f}')}."),
    )
    complete = all(math.isfinite(each.value) for each in ratios.values())
    return _if_deep(claim, far, alphas, "" if complete else "more distances in the far tail")
