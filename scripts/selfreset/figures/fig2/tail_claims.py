"""Figs. 2a to 2c: the claims on the tails of the stationary cloud, and on the flux in them."""

import math

import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.verdict import Claim, Verdict, all_of, matches, provided, trend_and_number
from selfreset.figures.fig2 import statements
from selfreset.figures.fig2.pair_counting import by_counting, conclusion
from selfreset.theory import pair_counting

MARGIN = 0.05  # within which a coefficient counts as the paper's, or as the mean field's
NEXT_FORM = 0.5  # a tail's rivals have an α that is off by this much
GAUSSIAN = -2.0  # the shape of the rival that is steeper than an exponential
SETTLED = 0.02
ALGEBRAIC_FROM = 100  # until this time the algebraic tail is still filling, and looks too steep
CONSTANT_WITHIN = 0.15
FLUX_MARGIN = 2 * MARGIN  # the ratio of the fluxes is ϱ/c²

_NARROW_ENOUGH = "a cloud that is narrow enough for the mean field's grid"
_CALIBRATED = "We chose how to count pairs so that this comes out, so it is no test of the paper."


def judge_tails(tails: xr.Dataset, counting: xr.Dataset) -> list[Claim]:
    stretched = [_stretched(tails, alpha) for alpha in tails["alpha"].values if 0 < alpha < 2]
    return [*stretched, _algebraic(tails, conclusion(counting)), _flux(tails)]


def judge_exponential_tail(histograms: xr.Dataset) -> list[Claim]:
    return [_rate(histograms), _equal_rate(histograms), _excess(histograms)]


def nearest_form(shape: Fitted, claimed: float, steeper: float, flatter: float) -> Verdict:
    """Is the best-fitting shape nearer to the claimed one than to either rival?"""
    return all_of(shape.above((claimed + steeper) / 2), shape.below((claimed + flatter) / 2))


def both(trend: Verdict, value: Verdict) -> Verdict:
    """While the trend is in doubt, a missed number could be `QUALITATIVE` or `DIFFERS`."""
    return provided(trend is not Verdict.INCONCLUSIVE, trend_and_number(trend, value))


def _form_rule(rivals: str, name: str) -> str:
    return (
        "The form holds if the shape β that fits best, in exp(−c·χ^(1 − β/2)/(1 − β/2)), is nearer "
        f"to the claimed one than to {rivals}, and the number if the {name} is within "
        f"{MARGIN:.0%} of the paper's, {BEYOND_ALL_ERRORS}."
    )


def _by_counting(result: xr.Dataset, name: str) -> str:
    return by_counting(pair_counting.tails(result.rho)[name]) if result.rho > 0 else ""


def _stretched(result: xr.Dataset, alpha: float) -> Claim:
    """Particles cannot reach the asymptote, so they test the mean field, and that the paper."""
    row = result.sel(alpha=alpha)
    fit, ratio, shape, misfit = (
        Fitted.of(result, name, alpha=alpha)
        for name in ("coefficient", "over_mean_field", "shape", "shape_less_mean_field")
    )
    limit, error, papers, far_shape = (
        number(row, name)
        for name in ("limit_coefficient", "limit_error", "paper_coefficient", "far_shape")
    )
    form = all_of(
        ratio.near(1, MARGIN),
        misfit.near(0, NEXT_FORM / 2),
        matches(far_shape, alpha, 0, NEXT_FORM / 2),
    )
    claim = Claim(
        id=f"stretched-tail-alpha-{alpha:g}",
        panel="c",
        claim=f"At α = {alpha:g} the far tail is exp(−c·χ^{1 - alpha / 2:g}/{1 - alpha / 2:g}), "
        "with c = √ϱ.",
        statement=statements.STRETCHED,
        calibrated=True,
        paper=papers,
        measured=limit,
        error=error,
        exact=number(row, "exact_coefficient"),
        verdict=both(form, matches(limit, papers, error, MARGIN * papers, errors=1)),
        rule=f"The form holds if the particles have the mean field's c to {MARGIN:.0%} and its "
        f"best-fitting shape β to {NEXT_FORM / 2}, {BEYOND_ALL_ERRORS}, and the mean field's far β "
        f"is nearer to α than to α ± {NEXT_FORM}. The number holds if the limit of c is within "
        f"{MARGIN:.0%} of √ϱ.",
        note="Measured: the mean field's c = −(p′/p)·χ^(α/2), extrapolated to infinite χ. At χ = "
        f"{number(row, 'far_distance'):.0f}, where its grid ends, c is "
        f"{number(row, 'far_coefficient'):.2f}, and the far β is {far_shape:.2f}. The particles' "
        f"window ends at χ = {number(row, 'window_end'):.1f}, short of the asymptote: they give "
        f"c = {fit.value:.2f} and β = {shape.value:.2f}, and the mean field there "
        f"{number(row, 'mean_field_coefficient'):.2f} and {shape.value - misfit.value:.2f}. "
        f"{_CALIBRATED} {_by_counting(result, 'stretched')}",
    )
    lacking = "" if math.isfinite(limit) else _NARROW_ENOUGH
    return qualified(claim, result, fit.has_settled(SETTLED), lacking)


def _algebraic(result: xr.Dataset, on_counting: str) -> Claim:
    fit, shape = (Fitted.of(result, name, alpha=2.0) for name in ("coefficient", "shape"))
    row, papers = result.reindex(alpha=[2.0]), float(result["paper_coefficient"][0])
    form = nearest_form(shape, 2, 2 - NEXT_FORM, 2 + NEXT_FORM)
    claim = Claim(
        id="algebraic-tail",
        panel="c",
        claim=statements.ALGEBRAIC,
        statement=statements.ALGEBRAIC,
        paper=papers,
        measured=fit.value,
        error=fit.error,
        exact=row["exact_coefficient"].item(),
        verdict=both(form, fit.near(papers, MARGIN * papers)),
        rule=f"{_form_rule(f'2 ± {NEXT_FORM}', 'exponent')} Snapshots must be from "
        f"t ≥ {ALGEBRAIC_FROM}.",
        note=f"The best-fitting β is {shape.value:.2f} ± {shape.error:.2f}; a power law has 2. The "
        "exact a solves a(a + 1) = ϱ(1 − 2⁻ᵃ), so √ϱ is its leading order at large ϱ. "
        f"{_by_counting(result, 'exponent')} {on_counting} Fitted from χ = "
        f"{row['window_start'].item():.1f} to {row['window_end'].item():.0f}. {fit.sensitivity}",
    )
    settled = result.pooled_from >= ALGEBRAIC_FROM and fit.has_settled(SETTLED)
    return qualified(claim, result, settled, "" if 2 in result["alpha"] else "α = 2")


def _flux(result: xr.Dataset) -> Claim:
    solved = result.dropna("alpha", subset=["limit_flux_ratio"])
    rows = [solved.sel(alpha=alpha) for alpha in solved["alpha"].values]
    verdicts = [
        both(
            all_of(
                Fitted.of(row, "over_mean_field").near(1, MARGIN),
                matches(number(row, "flux_ratio_power"), 0, 0, NEXT_FORM / 2),
            ),
            matches(
                number(row, "limit_flux_ratio"), 1, number(row, "limit_flux_error"), FLUX_MARGIN, 1
            ),
        )
        for row in rows
    ]
    worst = max(rows, key=lambda row: abs(row["limit_flux_ratio"] - 1), default=None)
    claim = Claim(
        id="approximate-flux",
        panel="a",
        claim=statements.FLUX,
        statement=statements.FLUX,
        paper=1.0,
        measured=math.nan if worst is None else number(worst, "limit_flux_ratio"),
        error=math.nan if worst is None else number(worst, "limit_flux_error"),
        exact=None if worst is None else result.rho / number(worst, "exact_coefficient") ** 2,
        verdict=all_of(*verdicts),
        rule=f"At every α the particles must have the mean field's c to {MARGIN:.0%}, "
        f"{BEYOND_ALL_ERRORS}. The form holds if the paper's flux over the mean field's changes "
        f"far out by less than χ^±{NEXT_FORM / 2}, and the number if that ratio tends to 1, within "
        f"{FLUX_MARGIN:.0%}.",
        note="Measured: the paper's flux over the true one, at infinite χ and at the α where it is "
        f"farthest from 1. For α = {listed(solved['alpha'].values)} it tends to "
        f"{listed(solved['limit_flux_ratio'].values, '{:.2f}')}; where the particles' window "
        f"starts it is {listed(solved['near_flux_ratio'].dropna('alpha').values, '{:.2f}')}. The "
        "value 1 for 0 < α < 2 follows from how we chose to count pairs. Counting them in another "
        "way changes all the ratios together, so none makes them all 1.",
    )
    return qualified(claim, result, lacking="" if rows else _NARROW_ENOUGH)


def _rate(result: xr.Dataset) -> Claim:
    rate, shape = Fitted.of(result, "rate"), Fitted.of(result, "shape")
    form = nearest_form(shape, 0, GAUSSIAN, NEXT_FORM)
    claim = Claim(
        id="exponential-tail",
        panel="b",
        claim=statements.EXPONENTIAL,
        statement=statements.EXPONENTIAL,
        paper=result.paper_rate,
        measured=rate.value,
        error=rate.error,
        exact=result.exact_rate,
        verdict=both(form, rate.near(result.paper_rate, MARGIN * result.paper_rate)),
        rule=_form_rule(f"a Gaussian's −2 or a stretched tail's {NEXT_FORM}", "rate"),
        note=f"The best-fitting β is {shape.value:.2f} ± {shape.error:.2f}; an exponential has 0. "
        "The exact rate is √(ϱ/2): at α = 0 the kernel is ½, where the paper's expansion puts 1. "
        f"{_by_counting(result, 'rate')} {rate.sensitivity}",
    )
    return qualified(claim, result, rate.has_settled(SETTLED), _lacking(result, "cooperative"))


def _equal_rate(result: xr.Dataset) -> Claim:
    ratio = Fitted.of(result, "rate_ratio")
    ratios = listed((factor**0.5 for factor in pair_counting.WAYS), "{:.2f}")
    claim = Claim(
        id="equal-tail-rate",
        panel="b",
        claim="The tail falls at the same rate as under extrinsic resetting at the rate μ₀N.",
        statement=statements.AS_EXTRINSIC,
        calibrated=True,
        paper=1.0,
        measured=ratio.value,
        error=ratio.error,
        exact=1.0,
        verdict=ratio.near(1, MARGIN),
        rule=f"Reproduced if the ratio is within {MARGIN:.0%} of 1, {BEYOND_ALL_ERRORS}.",
        note="Measured: the cooperative rate over the extrinsic one, in the same window. "
        f"{_CALIBRATED} Counting each pair once, each ordered pair (as we do) or twice that gives "
        f"exactly {ratios}. {ratio.sensitivity}",
    )
    return qualified(claim, result, ratio.has_settled(SETTLED), _lacking(result))


def _excess(result: xr.Dataset) -> Claim:
    excess, change = Fitted.of(result, "excess"), Fitted.of(result, "excess_change")
    claim = Claim(
        id="constant-tail-excess",
        panel="b",
        claim=statements.EXCESS,
        statement=statements.EXCESS,
        calibrated=True,
        paper="a constant above 1",
        measured=excess.value,
        error=excess.error,
        exact=result.exact_excess,
        verdict=all_of(excess.above(1), change.near(1, CONSTANT_WITHIN)),
        rule=f"Reproduced if the factor is above 1, and the same to {CONSTANT_WITHIN:.0%} in both "
        f"halves of the window, {BEYOND_ALL_ERRORS}.",
        note=f"In the outer half of the window the factor is {change.value:.2f} ± "
        f"{change.error:.2f} times that in the inner half. {_CALIBRATED} Counting each pair once "
        "makes the factor grow without bound, and counting twice as many as we do makes it vanish. "
        f"{excess.sensitivity}",
    )
    return qualified(claim, result, lacking=_lacking(result))


def _lacking(result: xr.Dataset, *schemes: str) -> str:
    needed = schemes or ("cooperative", "extrinsic")
    return " and ".join(f"the scheme {each}" for each in needed if each not in result["scheme"])
