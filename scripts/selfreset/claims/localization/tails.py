"""Fig. 2c: the stretched tails for 0 < α < 2, and the algebraic tail at α = 2."""

import math

import xarray as xr

from selfreset.claims.fitted import SURELY, Fitted, qualified
from selfreset.claims.verdict import Claim, Verdict, matches, provided, trend_and_number

MARGIN = 0.05  # within which a coefficient counts as the paper's, or as the mean field's
STEADY = 0.04  # a tail of the next form, with α off by ½, moves by more between windows
SETTLED = 0.02
ALGEBRAIC_FROM = 100  # until this time the algebraic tail is still filling, and looks too steep


def judge(tails: xr.Dataset) -> list[Claim]:
    stretched = [_stretched(tails, alpha) for alpha in tails["alpha"].values if 0 < alpha < 2]
    return [*stretched, _algebraic(tails)]


def form_and_number(fit: Fitted, papers: float, name: str) -> tuple[Verdict, str]:
    """The verdict on a tail of a given form and coefficient, and its rule."""
    rule = (
        f"The form holds if the {name} is the same to {STEADY:.0%} in neighbouring windows, and "
        f"the number if it is within {MARGIN:.0%} of the paper's, {SURELY}."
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
        figure="2c",
        claim=f"At α = {alpha:g} the far tail is exp(−c·χ^{1 - alpha / 2:g}/{1 - alpha / 2:g}), "
        "with c = √ϱ.",
        paper=papers,
        measured=far,
        error=far_error,
        exact=float(row["exact_coefficient"]),
        verdict=_both(ratio.near(1, MARGIN), asymptote),
        rule=f"Reproduced if the particles' c is within {MARGIN:.0%} of the mean field's in the "
        f"same window, {SURELY}, and the mean field's far c within {MARGIN:.0%} of √ϱ.",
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
        figure="2c",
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
