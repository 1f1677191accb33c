"""Figs. 2b and 2c: the claims on the tails of the stationary cloud."""

import math

import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.verdict import Claim, Verdict, all_of, matches, provided, trend_and_number

MARGIN = 0.05  # within which a coefficient counts as the paper's, or as the mean field's
STEADY = 0.04  # a tail of the next form, with α off by ½, moves by more between windows
SETTLED = 0.02
ALGEBRAIC_FROM = 100  # until this time the algebraic tail is still filling, and looks too steep


def judge_tails(tails: xr.Dataset) -> list[Claim]:
    stretched = [_stretched(tails, alpha) for alpha in tails["alpha"].values if 0 < alpha < 2]
    return [*stretched, _algebraic(tails)]


def form_and_number(fit: Fitted, papers: float, name: str) -> tuple[Verdict, str]:
    """The verdict on a tail of a given form and coefficient, and its rule."""
    rule = (
        f"The form holds if the {name} is the same to {STEADY:.0%} in neighbouring windows, and "
        f"the number if it is within {MARGIN:.0%} of the paper's, {BEYOND_ALL_ERRORS}."
    )
    return _both(fit.steady(STEADY), fit.near(papers, MARGIN * papers)), rule


def _both(trend: Verdict, number: Verdict) -> Verdict:
    """While the trend is in doubt, a missed number could be `QUALITATIVE` or `DIFFERS`."""
    return provided(trend is not Verdict.INCONCLUSIVE, trend_and_number(trend, number))


def _stretched(result: xr.Dataset, alpha: float) -> Claim:
    """Particles cannot reach the asymptote, so they test the mean field, and that the paper."""
    fit, row = Fitted.of(result, "coefficient", alpha=alpha), result.sel(alpha=alpha)
    near, far, far_error, papers = (
        float(row[name])
        for name in ("mean_field_coefficient", "far_coefficient", "far_error", "paper_coefficient")
    )
    ratio = Fitted.of(result, "over_mean_field", alpha=alpha)
    asymptote = matches(far, papers, far_error, MARGIN * papers, errors=1)
    claim = Claim(
        id=f"stretched-tail-alpha-{alpha:g}",
        panel="c",
        claim=f"At α = {alpha:g} the far tail is exp(−c·χ^{1 - alpha / 2:g}/{1 - alpha / 2:g}), "
        "with c = √ϱ.",
        paper=papers,
        measured=far,
        error=far_error,
        exact=float(row["exact_coefficient"]),
        verdict=_both(ratio.near(1, MARGIN), asymptote),
        rule=f"Reproduced if the particles' c is within {MARGIN:.0%} of the mean field's in the "
        f"same window, {BEYOND_ALL_ERRORS}, and the mean field's far c within {MARGIN:.0%} of √ϱ.",
        note=f"Measured on the mean field at χ = {float(row['far_distance']):.0f}, since the "
        f"particles' window ends at χ = {float(row['window_end']):.1f}; there they give "
        f"{fit.value:.2f} and the mean field {near:.2f}. It depends on our reading of the pair "
        f"rate. Other windows move their ratio by {ratio.window_shift:.1%}.",
    )
    lacking = (
        "" if math.isfinite(far) else "a cloud that is narrow enough for the mean field's grid"
    )
    return qualified(claim, result, fit.has_settled(SETTLED), lacking)


def _algebraic(result: xr.Dataset) -> Claim:
    fit = Fitted.of(result, "coefficient", alpha=2.0)
    row, papers = result.reindex(alpha=[2.0]), float(result["paper_coefficient"][0])
    verdict, rule = form_and_number(fit, papers, "exponent")
    claim = Claim(
        id="algebraic-tail",
        panel="c",
        claim="At α = 2 the tail is a power law χ^(−a), with a = √ϱ.",
        paper=papers,
        measured=fit.value,
        error=fit.error,
        exact=row["exact_coefficient"].item(),
        verdict=verdict,
        rule=f"{rule} Snapshots must be from t ≥ {ALGEBRAIC_FROM}.",
        note="The exact a solves a(a + 1) = ϱ(1 − 2⁻ᵃ), so √ϱ is its leading order at large ϱ; "
        "counting each pair once would lower it further. Fitted from χ = "
        f"{row['window_start'].item():.1f} to {row['window_end'].item():.0f}. {fit.sensitivity}",
    )
    settled = result.pooled_from >= ALGEBRAIC_FROM and fit.has_settled(SETTLED)
    return qualified(claim, result, settled, "" if 2 in result["alpha"] else "α = 2")


CONSTANT_WITHIN = 0.15


def judge_exponential_tail(histograms: xr.Dataset) -> list[Claim]:
    return [_rate(histograms), _equal_rate(histograms), _excess(histograms)]


def _rate(result: xr.Dataset) -> Claim:
    rate = Fitted.of(result, "rate")
    verdict, rule = form_and_number(rate, result.paper_rate, "rate")
    claim = Claim(
        id="exponential-tail",
        panel="b",
        claim="At α = 0 the tail is exponential, with the rate √ϱ.",
        paper=result.paper_rate,
        measured=rate.value,
        error=rate.error,
        exact=result.exact_rate,
        verdict=verdict,
        rule=rule,
        note="The exact rate is √(ϱ/2): at α = 0 the kernel is ½, where the paper's expansion puts "
        "1. It depends on our reading of the pair rate; counting each pair once gives "
        f"{result.exact_rate / 2**0.5:.2f}. {rate.sensitivity}",
    )
    return qualified(claim, result, rate.has_settled(SETTLED), _lacking(result, "cooperative"))


def _equal_rate(result: xr.Dataset) -> Claim:
    ratio = Fitted.of(result, "rate_ratio")
    claim = Claim(
        id="equal-tail-rate",
        panel="b",
        claim="The tail falls at the same rate as under extrinsic resetting at the rate μ₀N.",
        paper=1.0,
        measured=ratio.value,
        error=ratio.error,
        exact=1.0,
        verdict=ratio.near(1, MARGIN),
        rule=f"Reproduced if the ratio is within {MARGIN:.0%} of 1, {BEYOND_ALL_ERRORS}.",
        note="Measured: the cooperative rate over the extrinsic one, in the same window. It "
        "depends on our reading of the pair rate; counting each pair once gives 1/√2. "
        f"{ratio.sensitivity}",
    )
    return qualified(claim, result, ratio.has_settled(SETTLED), _lacking(result))


def _excess(result: xr.Dataset) -> Claim:
    excess, change = Fitted.of(result, "excess"), Fitted.of(result, "excess_change")
    claim = Claim(
        id="constant-tail-excess",
        panel="b",
        claim="The cooperative tail lies above the extrinsic one by a constant factor.",
        paper="a constant above 1",
        measured=excess.value,
        error=excess.error,
        exact=result.exact_excess,
        verdict=all_of(excess.above(1), change.near(1, CONSTANT_WITHIN)),
        rule=f"Reproduced if the factor is above 1, and the same to {CONSTANT_WITHIN:.0%} in both "
        f"halves of the window, {BEYOND_ALL_ERRORS}.",
        note=f"In the outer half of the window the factor is {change.value:.2f} ± "
        f"{change.error:.2f} times that in the inner half. Like the equal rate, this depends on "
        f"our reading of the pair rate. {excess.sensitivity}",
    )
    return qualified(claim, result, lacking=_lacking(result))


def _lacking(result: xr.Dataset, *schemes: str) -> str:
    needed = schemes or ("cooperative", "extrinsic")
    return " and ".join(f"the scheme {each}" for each in needed if each not in result["scheme"])
