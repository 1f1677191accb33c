"""Extension 2d and 2e: do simulations bear out what we derived for α = 2?"""

import math

import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.verdict import Claim, all_of, matches
from selfreset.figures.fig2.tail_claims import ALGEBRAIC_FROM, MARGIN, SETTLED

LIKE_MEAN_FIELD = 0.1
LIMIT_WITHIN = 0.05
TAIL_IN_DIMENSIONS = (
    "We derived that in d dimensions a tail |χ|^(−a) has a(a + 2 − d) = ϱ(1 − 2^(d − 1 − a))."
)


def judge_slow_growth(result: xr.Dataset) -> list[Claim]:
    between = result.dropna("rho", subset=["exact_exponent"])
    runs = [between.sel(rho=rho) for rho in between["rho"].values]
    fits = [Fitted.of(run, "exponent") for run in runs]
    verdicts = [
        all_of(
            matches(
                fit.value,
                number(run, "mean_field_exponent"),
                fit.sampling_reach,
                LIKE_MEAN_FIELD,
                1,
            ),
            matches(
                number(run, "late_exponent"),
                number(run, "exact_exponent"),
                number(run, "late_exponent_error"),
                LIMIT_WITHIN,
                errors=1,
            ),
        )
        for run, fit in zip(runs, fits, strict=True)
    ]
    worst = max(runs, key=lambda r: abs(r["late_exponent"] - r["exact_exponent"]), default=None)
    measured, error, exact = (
        math.nan if worst is None else number(worst, name)
        for name in ("late_exponent", "late_exponent_error", "exact_exponent")
    )

    def values(name: str) -> str:
        return listed(between[name].values, "{:.2f}")

    claim = Claim(
        id="growth-between-thresholds",
        panel="d",
        claim="We derived that for 8 < ϱ < 96/7 the variance grows like t^((3 − a)/2).",
        own_question=True,
        paper="",
        measured=measured,
        error=error,
        exact=exact,
        verdict=all_of(*verdicts),
        rule=f"Reproduced if at each such density the particles' γ is within {LIKE_MEAN_FIELD} of "
        "the mean field's, beyond its sampling error, and the mean field's late γ is within "
        f"{LIMIT_WITHIN} of (3 − a)/2.",
        note=f"Measured: the mean field's γ at t = {result.late_time:g} that is farthest from the "
        f"formula. At ϱ = {listed(between['rho'].values)} it is {values('late_exponent')}, against "
        f"{values('exact_exponent')}. Particles do not reach that limit: at t = "
        f"{result.duration:g} they give {listed((fit.value for fit in fits), '{:.2f}')}, and the "
        f"mean field {values('mean_field_exponent')}.",
    )
    return [qualified(claim, result, lacking="" if runs else "a density between 8 and 13.7")]


def judge_tails(result: xr.Dataset) -> list[Claim]:
    return [_tail(result, dim) for dim in result["dim"].values.tolist()]


def _tail(result: xr.Dataset, dim: int) -> Claim:
    fit, exact = (
        Fitted.of(result, "exponent", dim=dim),
        float(result["exact_exponent"].sel(dim=dim)),
    )
    claim = Claim(
        id=f"tail-exponent-in-{dim}d",
        panel="e",
        claim=f"In {dim}D the tail at α = 2 has the exponent that we derived.",
        statement=TAIL_IN_DIMENSIONS,
        own_question=True,
        paper="",
        measured=fit.value,
        error=fit.error,
        exact=exact,
        verdict=fit.near(exact, MARGIN * exact),
        rule=f"Reproduced if the exponent is within {MARGIN:.0%} of the derived one, "
        f"{BEYOND_ALL_ERRORS}. Snapshots must be from t ≥ {ALGEBRAIC_FROM}.",
        note=f"Measured: the a of the density |χ|^(−a), at ϱ = {result.rho:g}. In 1D it is "
        f"{result.exponent_in_1d:.2f}, and √ϱ is {result.paper_exponent:.2f}. The variance is "
        f"finite for a > {dim + 2}. {fit.sensitivity}",
    )
    settled = result.pooled_from >= ALGEBRAIC_FROM and fit.has_settled(SETTLED)
    return qualified(claim, result, settled, "" if math.isfinite(exact) else f"ϱ above {8 * dim}")
