"""Extension 2: the transition beyond the paper's setting, and what we derived for α = 2."""

import math

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims import tails
from selfreset.claims.counting_notes import by_counting
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, BEYOND_SAMPLING_ERROR, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.transition import MARGIN, PHASES_REVISION, PHASES_RULE, SETTLED, changes_phase
from selfreset.claims.verdict import Claim, Verdict, all_of, matches
from selfreset.claims.wording import rounded
from selfreset.theory.pair_counting import WAYS

IN_MORE_DIMENSIONS = "The transition at $α = 2$ extends to more dimensions."
_MEANINGS = {"N": "numbers of particles", "t": "run lengths"}
LIKE_MEAN_FIELD = 0.1
LIMIT_WITHIN = 0.05
TAIL_IN_DIMENSIONS = (
    "We derived that in $d$ dimensions the tail at $α = 2$ is $|χ|^(−a)$, with "
    "$a(a + 2 − d) = ϱ(1 − 2^(d − 1 − a))$."
)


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
        evidence="theory",
        revision="At first the grid's error did not count against the late exponent. Counting it "
        "is stricter, so the earlier criterion passes wherever this one does.",
        panel="d",
        claim="We derived that for $α = 2$ and $8 < ϱ < 96/7$ the variance grows like "
        "$t^((3 − a)/2)$, where $a$ is the tail's exponent.",
        own_question=True,
        paper="",
        quantity="the mean field's late growth exponent $γ$, at the density where it is farthest "
        "from the formula",
        measured=measured,
        error=error,
        exact=exact,
        verdict=all_of(*verdicts),
        tolerance=f"± {LIMIT_WITHIN:g}",
        rule="Reproduced if two things hold at each such density. The particles' $γ$ is within "
        f"{LIKE_MEAN_FIELD} of the mean field's, {BEYOND_SAMPLING_ERROR}. And the mean field's "
        f"late $γ$ is within {LIMIT_WITHIN} of $(3 − a)/2$.",
        note=f"At $ϱ$ = {listed(between['rho'].values)} the formula gives "
        f"{values('exact_exponent')}, and the mean field at $t = {rounded(result.late_time)}$ "
        f"gives {values('late_exponent')}. The particles do not reach that limit. At "
        f"$t = {result.duration:g}$ they give {listed((fit.value for fit in fits), '{:.2f}')}, "
        f"when the mean field gives {values('mean_field_exponent')}.",
        sensitivity="The quoted error is how far $γ$ moves on a coarser grid and at an earlier "
        "time.",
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
        claim=f"In {dim}D the tail at $α = 2$ has the exponent that we derived.",
        statement=TAIL_IN_DIMENSIONS,
        own_question=True,
        paper="",
        quantity=f"the exponent $a$ of the tail $|χ|^(−a)$, at $ϱ = {result.rho:g}$",
        measured=fit.value,
        error=fit.error,
        exact=exact,
        verdict=fit.near(exact, tails.MARGIN * exact),
        tolerance=f"± {tails.MARGIN:.0%}",
        rule=f"Reproduced if the exponent is within {tails.MARGIN:.0%} of the derived one, "
        f"{BEYOND_ALL_ERRORS}. The tail fills slowly, so only positions from "
        f"$t ≥ {tails.ALGEBRAIC_FROM}$ may be used.",
        note=f"For comparison, the exponent in 1D is {result.exponent_in_1d:.2f}, and the paper's "
        f"$√ϱ$ is {result.paper_exponent:.2f}. In {dim}D the variance is finite if "
        f"$a > {dim + 2}$.",
        sensitivity=fit.sensitivity,
    )
    settled = result.pooled_from >= tails.ALGEBRAIC_FROM and fit.has_settled(tails.SETTLED)
    lacking = "" if math.isfinite(exact) else f"a density above {8 * dim}"
    return qualified(claim, result, settled, lacking)
