"""Extension 2: the transition in more dimensions, and what could bring it to the paper's value."""

import math

import xarray as xr

from selfreset.claims.confidence import errors_for
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.verdict import Claim, Verdict, matches
from selfreset.figures.fig2.transition_claims import MARGIN, SETTLED, ZERO_WITHIN, changes_phase


def judge(dimensions: xr.Dataset, ensemble_size: xr.Dataset, run_length: xr.Dataset) -> list[Claim]:
    return [
        *(_in_dimension(dimensions, dim) for dim in dimensions["dim"].values.tolist()),
        _explains(ensemble_size, "n", "small-ensembles", "b", "A small ensemble", "N"),
        _explains(run_length, "length", "short-runs", "c", "A short run", "t"),
    ]


def _in_dimension(result: xr.Dataset, dim: int) -> Claim:
    root = Fitted.of(result, "critical_root", dim=dim)
    exact = float(result["exact_root"].sel(dim=dim))
    claim = Claim(
        id=f"transition-in-{dim}d",
        panel="a",
        claim=f"The transition at α = 2 exists in {dim}D.",
        paper="it exists",
        measured=root.value,
        error=root.error,
        exact=exact,
        verdict=changes_phase(result, exact**2, dim=dim),
        rule=f"Reproduced if the order parameter is above {ZERO_WITHIN} at the lowest density and "
        f"within {ZERO_WITHIN} of 0 at the highest, {BEYOND_ALL_ERRORS}.",
        note=f"Measured: the critical √ϱ, so ϱ = {root.value**2:.1f} against the exact 8d = "
        f"{exact**2:.0f}; counting each pair once would double both. {root.sensitivity}",
    )
    return qualified(claim, result, root.has_settled(SETTLED))


def _explains(
    result: xr.Dataset, swept: str, slug: str, panel: str, cause: str, symbol: str
) -> Claim:
    """Does any value of ``swept`` give the paper's critical density?

    The run's length is the question here, so its drift is no uncertainty.
    """
    papers = result.paper_root
    every = {at: Fitted.of(result, "critical_root", **{swept: at}) for at in result[swept].values}
    fits = {at: fit for at, fit in every.items() if math.isfinite(fit.value)} or every
    verdicts = [
        matches(
            fit.value,
            papers,
            errors_for(fit.replicas) * fit.error + fit.window_shift,
            MARGIN * papers,
            errors=1,
        )
        for fit in fits.values()
    ]
    # One match suffices; failing that, every value must be ruled out.
    best_first = (Verdict.REPRODUCED, Verdict.INCONCLUSIVE, Verdict.DIFFERS)
    at, least = min(fits.items(), key=lambda item: item[1].value)
    claim = Claim(
        id=f"{slug}-explain-critical-density",
        panel=panel,
        claim=f"{cause} would show the transition at the paper's √ϱ ≈ {papers:.1f}.",
        paper=papers,
        measured=least.value,
        error=least.error,
        exact=result.exact_root,
        verdict=min(verdicts, key=best_first.index),
        rule=f"Reproduced if any {symbol} gives a critical √ϱ within {MARGIN:.0%} of the paper's, "
        "and differs if none does, beyond its sampling error and its change with window.",
        note=f"Our question, not a statement of the paper. Measured: the least critical √ϱ for "
        f"{symbol} = {min(fits):g} to {max(fits):g}, at {symbol} = {at:g}. The order parameter is "
        "at least 1 − ϱ/8 at any N and time, so on average neither can lower it below √8.",
    )
    return qualified(claim, result)
