"""Fig. 2b: the cooperative cloud against the extrinsic one, at α = 0."""

import xarray as xr

from selfreset.claims import statements
from selfreset.claims.counting_notes import CALIBRATED, by_counting
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.tails import MARGIN, SETTLED
from selfreset.claims.verdict import Claim, all_of
from selfreset.theory import pair_counting

CONSTANT_WITHIN = 0.15


def judge(histograms: xr.Dataset) -> list[Claim]:
    return [_equal_rate(histograms), _excess(histograms), _origin(histograms)]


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
        tolerance=f"± {MARGIN:.0%}",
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
        claim="At $α = 0$ the cooperative tail lies above the extrinsic one by a constant factor.",
        statement=statements.EXCESS,
        calibrated=True,
        paper="a constant above 1",
        quantity="the height of the cooperative tail, divided by that of the extrinsic tail",
        measured=excess.value,
        error=excess.error,
        exact=result.exact_excess,
        verdict=all_of(excess.above(1), change.near(1, CONSTANT_WITHIN)),
        tolerance=f"constant to {CONSTANT_WITHIN:.0%}",
        rule=f"Reproduced if the factor is above 1, and is the same to {CONSTANT_WITHIN:.0%} in "
        f"both halves of the fitted range, {BEYOND_ALL_ERRORS}.",
        note="A constant factor must be the same at all distances. In the outer half of the fitted "
        f"range it is {change.shown} times what it is in the inner half. {CALIBRATED}",
        sensitivity="If each pair counted once, the factor would grow without bound with distance. "
        f"If pairs reset twice as often as ours, it would fall to zero. {excess.sensitivity}",
    )
    return qualified(claim, result, lacking=_lacking(result))


def _origin(result: xr.Dataset) -> Claim:
    ratio = Fitted.of(result, "origin_ratio")
    claim = Claim(
        id="extrinsic-denser-at-origin",
        panel="b",
        claim="A particle is more likely to be near the origin with extrinsic resets than with "
        "cooperative ones.",
        statement=statements.EXCESS,
        paper="above 1",
        quantity="the extrinsic density in the bin at the origin, divided by the cooperative one",
        measured=ratio.value,
        error=ratio.error,
        exact=result.exact_origin_ratio,
        verdict=ratio.above(1),
        rule=f"Reproduced if the ratio is above 1, {BEYOND_ALL_ERRORS}.",
        note="The extrinsic density has a cusp at the origin, and the cooperative one is smooth. "
        "The ratio is above 1 for each of the three ways to count pairs.",
        sensitivity=ratio.sensitivity,
    )
    return qualified(claim, result, lacking=_lacking(result))


def _lacking(result: xr.Dataset) -> str:
    missing = [each for each in ("cooperative", "extrinsic") if each not in result["scheme"]]
    return " and ".join(f"the {each} scheme" for each in missing)
