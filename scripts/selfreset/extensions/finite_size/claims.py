"""Extension 2: the transition in more dimensions, and what could bring it to the paper's value."""

import math

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.counting_notes import by_counting
from selfreset.claims.fitted import Fitted, qualified
from selfreset.claims.transition import MARGIN, PHASES_REVISION, PHASES_RULE, SETTLED, changes_phase
from selfreset.claims.verdict import Claim, Verdict, matches
from selfreset.theory.pair_counting import WAYS

IN_MORE_DIMENSIONS = "The transition at $α = 2$ extends to more dimensions."
_MEANINGS = {"N": "numbers of particles", "t": "run lengths"}


def judge(dimensions: xr.Dataset, ensemble_size: xr.Dataset, run_length: xr.Dataset) -> list[Claim]:
    return [
        *(_in_dimension(dimensions, dim) for dim in dimensions["dim"].values.tolist()),
        _explains(ensemble_size, "n", "small-ensembles", "b", "a small ensemble", "N"),
        _explains(run_length, "length", "short-runs", "c", "a short run", "t"),
    ]


def _in_dimension(result: xr.Dataset, dim: int) -> Claim:
    root = Fitted.of(result, "limit_root", dim=dim)
    exact = float(result["exact_root"].sel(dim=dim))
    densities = [exact**2 / factor for factor in WAYS]
    claim = Claim(
        id=f"transition-in-{dim}d",
        panel="a",
        claim=f"The transition at $α = 2$ exists in {dim}D.",
        statement=IN_MORE_DIMENSIONS,
        paper="it exists",
        quantity="the value of $√ϱ$ at which the order parameter vanishes, at infinite time",
        measured=root.value,
        error=root.uncertainty,
        exact=exact,
        verdict=changes_phase(result, dim=dim),
        rule=PHASES_RULE,
        revision=PHASES_REVISION,
        note=f"The measured value corresponds to the critical density $ϱ = {root.value**2:.1f}$.",
        sensitivity=f"{by_counting(densities, 'the exact critical density', '{:g}')} {root.budget}",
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
        claim=f"We guessed that {cause} could move the transition to the paper's "
        f"$√ϱ ≈ {papers:.1f}$.",
        own_question=True,
        paper=papers,
        quantity=f"the value of $√ϱ$ at which the order parameter vanishes, for the ${symbol}$ "
        "that makes it smallest",
        measured=least.value,
        error=least.error,
        exact=result.exact_root,
        verdict=min(verdicts, key=best_first.index),
        tolerance=f"± {MARGIN:.0%}",
        rule=f"Reproduced if any ${symbol}$ gives a critical $√ϱ$ within {MARGIN:.0%} of the "
        "paper's, and differs if none does, with room to spare for three standard errors and for "
        "the change with the fitted range.",
        note=f"The paper does not say this. We tried {_MEANINGS[symbol]} ${symbol}$ from "
        f"{min(fits):g} to {max(fits):g}, and the value is smallest at ${symbol} = {at:g}$. The "
        "order parameter is at least $1 − ϱ/8$ for any number of particles and at any time, so on "
        "average neither can bring the critical $√ϱ$ below $√8$.",
    )
    return qualified(claim, result)
