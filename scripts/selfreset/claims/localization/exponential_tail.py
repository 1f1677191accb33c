"""Fig. 2b: the tail at α = 0, and how it compares with that of extrinsic resetting."""

import xarray as xr

from selfreset.claims.fitted import SURELY, Fitted, qualified
from selfreset.claims.localization.tails import MARGIN, SETTLED, form_and_number
from selfreset.claims.verdict import Claim, all_of

CONSTANT_WITHIN = 0.15


def judge(histograms: xr.Dataset) -> list[Claim]:
    return [_rate(histograms), _equal_rate(histograms), _excess(histograms)]


def _rate(result: xr.Dataset) -> Claim:
    rate = Fitted.of(result, "rate")
    verdict, rule = form_and_number(rate, result.paper_rate, "rate")
    claim = Claim(
        id="exponential-tail",
        figure="2b",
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
        figure="2b",
        claim="The tail falls at the same rate as under extrinsic resetting at the rate μ₀N.",
        paper=1.0,
        measured=ratio.value,
        error=ratio.error,
        exact=1.0,
        verdict=ratio.near(1, MARGIN),
        rule=f"Reproduced if the ratio is within {MARGIN:.0%} of 1, {SURELY}.",
        note="Measured: the cooperative rate over the extrinsic one, in the same window. It "
        "depends on our reading of the pair rate; counting each pair once gives 1/√2. "
        f"{ratio.sensitivity}",
    )
    return qualified(claim, result, ratio.has_settled(SETTLED), _lacking(result))


def _excess(result: xr.Dataset) -> Claim:
    excess, change = Fitted.of(result, "excess"), Fitted.of(result, "excess_change")
    claim = Claim(
        id="constant-tail-excess",
        figure="2b",
        claim="The cooperative tail lies above the extrinsic one by a constant factor.",
        paper="a constant above 1",
        measured=excess.value,
        error=excess.error,
        exact=result.exact_excess,
        verdict=all_of(excess.above(1), change.near(1, CONSTANT_WITHIN)),
        rule=f"Reproduced if the factor is above 1, and the same to {CONSTANT_WITHIN:.0%} in both "
        f"halves of the window, {SURELY}.",
        note=f"In the outer half of the window the factor is {change.value:.2f} ± "
        f"{change.error:.2f} times that in the inner half. Like the equal rate, this depends on "
        f"our reading of the pair rate. {excess.sensitivity}",
    )
    return qualified(claim, result, lacking=_lacking(result))


def _lacking(result: xr.Dataset, *schemes: str) -> str:
    needed = schemes or ("cooperative", "extrinsic")
    return " and ".join(f"the scheme {each}" for each in needed if each not in result["scheme"])
