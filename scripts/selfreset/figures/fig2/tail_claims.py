"""Figs. 2a to 2c: the claims on the tails of the stationary cloud, and on the flux in them."""

import math

import xarray as xr

from selfreset.claims import statements
from selfreset.claims.counting_notes import CALIBRATED, by_counting, exact_by_counting
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.tails import (
    ALGEBRAIC_FROM,
    MARGIN,
    SETTLED,
    TREND_AND_NUMBER,
    both,
    nearest_form,
)
from selfreset.claims.verdict import Claim, all_of, matches
from selfreset.figures.fig2.pair_counting import conclusion
from selfreset.theory import pair_counting

NEXT_FORM = 0.5  # a tail's rivals have an α that is off by this much
GAUSSIAN = -2.0  # the shape of the rival that is steeper than an exponential
CONSTANT_WITHIN = 0.15
FLUX_MARGIN = 2 * MARGIN  # the ratio of the fluxes is ϱ/c²

_NARROW_ENOUGH = "a cloud that fits on the grid on which the mean field is solved"
_SHAPE = (
    "To test the form, we fit $exp(−c·χ^(1 − β/2)/(1 − β/2))$ to the tail, with a free shape "
    "parameter $β$."
)


def judge_tails(tails: xr.Dataset, counting: xr.Dataset) -> list[Claim]:
    stretched = [_stretched(tails, alpha) for alpha in tails["alpha"].values if 0 < alpha < 2]
    return [*stretched, _algebraic(tails, conclusion(counting)), _flux(tails)]


def judge_exponential_tail(histograms: xr.Dataset) -> list[Claim]:
    return [_rate(histograms), _equal_rate(histograms), _excess(histograms)]


def _form_rule(rivals: str, name: str) -> str:
    return (
        f"{_SHAPE} The form holds if the best $β$ is nearer to the claimed one than to {rivals}. "
        f"The number holds if the {name} is within {MARGIN:.0%} of the paper's. Both must do so "
        f"{BEYOND_ALL_ERRORS}. {TREND_AND_NUMBER}"
    )


def _by_counting(result: xr.Dataset, name: str) -> str:
    return exact_by_counting(pair_counting.tails(result.rho)[name]) if result.rho > 0 else ""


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
        claim=f"At $α = {alpha:g}$ the far tail is "
        f"$exp(−c·χ^{1 - alpha / 2:g}/{1 - alpha / 2:g})$, with $c = √ϱ$.",
        statement=statements.STRETCHED,
        calibrated=True,
        paper=papers,
        quantity="the coefficient $c$ of the mean field's tail, extrapolated to infinite distance",
        measured=limit,
        error=error,
        exact=number(row, "exact_coefficient"),
        verdict=both(form, matches(limit, papers, error, MARGIN * papers, errors=1)),
        rule=f"{_SHAPE} The form holds if the particles have the mean field's $c$ to {MARGIN:.0%} "
        f"and its $β$ to {NEXT_FORM / 2}, {BEYOND_ALL_ERRORS}, and if far out the mean field's $β$ "
        f"is nearer to $α$ than to $α ± {NEXT_FORM}$. The number holds if the limit of $c$ is "
        f"within {MARGIN:.0%} of $√ϱ$. {TREND_AND_NUMBER}",
        note=f"The particles can be fitted only out to $χ = {number(row, 'window_end'):.1f}$, "
        "where the tail does not yet have its final form. So we check the mean field against them, "
        f"and follow it further out. In that range the particles give $c$ = {fit.shown}, and the "
        f"mean field gives {number(row, 'mean_field_coefficient'):.3f}. {CALIBRATED}",
        sensitivity="The mean field's coefficient at a distance $χ$ is $c = −(p′/p)·χ^(α/2)$. At "
        f"$χ = {number(row, 'far_distance'):.0f}$, where its grid ends, this is "
        f"{number(row, 'far_coefficient'):.2f}, and the shape parameter $β$ is {far_shape:.2f}. In "
        f"the particles' range, $β$ is {shape.value:.2f} for the particles and "
        f"{shape.value - misfit.value:.2f} for the mean field. {_by_counting(result, 'stretched')}",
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
        quantity=f"the exponent $a$ of the particles' tail, at $ϱ = {result.rho:g}$",
        measured=fit.value,
        error=fit.error,
        exact=row["exact_coefficient"].item(),
        verdict=both(form, fit.near(papers, MARGIN * papers)),
        rule=f"{_form_rule(f'$2 ± {NEXT_FORM}$', 'exponent')} The tail fills slowly, so only "
        f"positions from $t ≥ {ALGEBRAIC_FROM}$ may be used.",
        note="The exact exponent solves $a(a + 1) = ϱ(1 − 2^(−a))$, so the paper's $√ϱ$ is only "
        "its leading term at large $ϱ$. A fit that leaves the form of the tail open gives the "
        f"shape parameter $β$ = {shape.shown}, where a power law has 2 and an exponential has 0.",
        sensitivity=f"{_by_counting(result, 'exponent')} {on_counting} The fitted range is from "
        f"$χ$ = {row['window_start'].item():.1f} to {row['window_end'].item():.0f}. "
        f"{fit.sensitivity}",
    )
    settled = result.pooled_from >= ALGEBRAIC_FROM and fit.has_settled(SETTLED)
    return qualified(claim, result, settled, "" if 2 in result["alpha"] else "a run at $α = 2$")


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
        quantity="the paper's flux divided by the mean field's, at infinite distance and at the "
        "$α$ where they differ most",
        measured=math.nan if worst is None else number(worst, "limit_flux_ratio"),
        error=math.nan if worst is None else number(worst, "limit_flux_error"),
        exact=None if worst is None else result.rho / number(worst, "exact_coefficient") ** 2,
        verdict=all_of(*verdicts),
        rule=f"At every $α$, the particles' tail coefficient must be within {MARGIN:.0%} of the "
        f"mean field's, {BEYOND_ALL_ERRORS}. The form holds if, far out, the ratio of the fluxes "
        f"changes with distance more slowly than $χ^(±{NEXT_FORM / 2})$. The number holds if the "
        f"ratio tends to 1, within {FLUX_MARGIN:.0%}. {TREND_AND_NUMBER}",
        note="The paper derives its tails from this approximation, in which $p$ is the probability "
        "density of the particles and $p′$ is its slope. For $α$ = "
        f"{listed(solved['alpha'].values)}, the ratio of the fluxes tends to "
        f"{listed(solved['limit_flux_ratio'].values, '{:.2f}')}. The value 1 for $0 < α < 2$ "
        "follows from how we chose to count pairs.",
        sensitivity="Counting pairs in another way changes all the ratios together, so no way "
        "makes them all 1. Nearer to the centre, where the fit to the particles starts, the ratios "
        f"are {listed(solved['near_flux_ratio'].dropna('alpha').values, '{:.2f}')}.",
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
        quantity="the decay rate of the cooperative tail, in units of $1/δ₀$",
        measured=rate.value,
        error=rate.error,
        exact=result.exact_rate,
        verdict=both(form, rate.near(result.paper_rate, MARGIN * result.paper_rate)),
        rule=_form_rule(f"a Gaussian's −2 or a stretched exponential's {NEXT_FORM}", "decay rate"),
        note="The exact decay rate is $√(ϱ/2)$. The factor $1/2$ is the value of the kernel at "
        "$α = 0$, which the paper's expansion replaces by 1. A fit that leaves the form of the "
        f"tail open gives the shape parameter $β$ = {shape.shown}, where an exponential has 0 and "
        "a Gaussian has −2.",
        sensitivity=f"{_by_counting(result, 'rate')} {rate.sensitivity}",
    )
    return qualified(claim, result, rate.has_settled(SETTLED), _lacking(result, "cooperative"))


def _equal_rate(result: xr.Dataset) -> Claim:
    ratio = Fitted.of(result, "rate_ratio")
    ratios = [factor**0.5 for factor in pair_counting.WAYS]
    claim = Claim(
        id="equal-tail-rate",
        panel="b",
        claim=statements.AS_EXTRINSIC,
        statement=statements.AS_EXTRINSIC,
        calibrated=True,
        paper=1.0,
        quantity="the decay rate of the cooperative tail, divided by that of the extrinsic tail",
        measured=ratio.value,
        error=ratio.error,
        exact=1.0,
        verdict=ratio.near(1, MARGIN),
        rule=f"Reproduced if the ratio is within {MARGIN:.0%} of 1, {BEYOND_ALL_ERRORS}.",
        note="Both tails are fitted over the same distances. In our units the extrinsic rate "
        f"$μ₀N$ is $ϱ/2$. {CALIBRATED}",
        sensitivity=f"{by_counting(ratios, 'the exact ratio')} {ratio.sensitivity}",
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
        quantity="the height of the cooperative tail, divided by that of the extrinsic tail",
        measured=excess.value,
        error=excess.error,
        exact=result.exact_excess,
        verdict=all_of(excess.above(1), change.near(1, CONSTANT_WITHIN)),
        rule=f"Reproduced if the factor is above 1, and is the same to {CONSTANT_WITHIN:.0%} in "
        f"both halves of the fitted range, {BEYOND_ALL_ERRORS}.",
        note="A constant factor must be the same at all distances. In the outer half of the fitted "
        f"range it is {change.shown} times what it is in the inner half. {CALIBRATED}",
        sensitivity="If each pair counted once, the factor would grow without bound with distance. "
        f"If pairs reset twice as often as ours, it would fall to zero. {excess.sensitivity}",
    )
    return qualified(claim, result, lacking=_lacking(result))


def _lacking(result: xr.Dataset, *schemes: str) -> str:
    needed = schemes or ("cooperative", "extrinsic")
    return " and ".join(f"the {each} scheme" for each in needed if each not in result["scheme"])
