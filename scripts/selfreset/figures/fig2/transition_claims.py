"""Fig. 2d: the transition at α = 2."""

import math

import numpy as np
import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, matches, provided
from selfreset.figures.fig2 import statements
from selfreset.figures.fig2.growth_claims import BOUNDED_WITHIN
from selfreset.figures.fig2.pair_counting import by_counting
from selfreset.theory.pair_counting import thresholds
from selfreset.theory.transition import critical_density, finite_variance_density

SPREADING_ABOVE = 0.05
MARGIN = 0.1  # the paper calls its critical density an estimate
SETTLED = 0.05
BEYOND = 1.5  # this factor away from an exact threshold, a finite run's rounding is over
JUMP = 0.05
NEAR_ZERO = 0.3  # a jump would end at zero, so the order parameter is compared below this

PHASES_RULE = (
    f"Reproduced if the order parameter is above {SPREADING_ABOVE} at the lowest density, and the "
    f"variance is bounded at the highest, with γ within {BOUNDED_WITHIN} of 0 in s² ∝ t^γ, "
    f"{BEYOND_ALL_ERRORS}. The sweep must pass both exact thresholds by a factor of {BEYOND}."
)


def judge(transition: xr.Dataset) -> list[Claim]:
    return [claim(transition) for claim in (_existence, _continuity, _vanishing, _finite_variance)]


def changes_phase(result: xr.Dataset, **where: int) -> Verdict:
    """Does the variance grow linearly at the lowest density, and stay bounded at the highest?

    A vanishing order parameter is not enough: the variance can still grow, more slowly than t.
    """
    lowest, highest = result["rho"].values[[0, -1]]
    sparse = Fitted.of(result, "order", rho=lowest, **where)
    dense = Fitted.of(result, "exponent", rho=highest, **where)
    dim = where.get("dim", 1)
    spanned = lowest * BEYOND <= critical_density(dim)
    spanned &= highest >= finite_variance_density(dim) * BEYOND
    verdict = all_of(sparse.above(SPREADING_ABOVE), dense.near(0, BOUNDED_WITHIN))
    return provided(spanned and dense.drift < BOUNDED_WITHIN, verdict)


def _existence(result: xr.Dataset) -> Claim:
    lowest, highest = result["rho"].values[[0, -1]]
    sparse = Fitted.of(result, "order", rho=lowest)
    dense = Fitted.of(result, "exponent", rho=highest)
    claim = Claim(
        id="transition-exists",
        panel="d",
        claim=statements.TRANSITION,
        statement=statements.TRANSITION,
        paper=0.0,
        measured=dense.value,
        error=dense.error,
        exact=0.0,
        verdict=changes_phase(result),
        rule=PHASES_RULE,
        note=f"Measured: γ at ϱ = {highest:g}. {dense.sensitivity} At ϱ = {lowest:g} the order "
        f"parameter is {sparse.value:.3f} ± {sparse.error:.3f}.",
    )
    return qualified(claim, result)


def _continuity(result: xr.Dataset) -> Claim:
    """A short run rounds any jump off. So particles test the mean field, and that the paper."""
    order, twin = result["order"].sel(part="value"), result["mean_field_order"]
    near = result["rho"].values[((order < NEAR_ZERO) | (twin < NEAR_ZERO)).values]
    fits = [Fitted.of(result, "order", rho=rho) for rho in near]
    misses = [fit.value - float(twin.sel(rho=rho)) for fit, rho in zip(fits, near, strict=True)]
    follows = [
        matches(miss, 0, fit.sampling_reach, JUMP, errors=1)
        for fit, miss in zip(fits, misses, strict=True)
    ]
    late = result["late_order"]
    fall = float(-np.diff(late, append=0).min())
    claim = Claim(
        id="transition-continuous",
        panel="d",
        claim="The transition is of second order: the order parameter reaches zero with no jump.",
        statement=statements.SECOND_ORDER,
        paper="no jump",
        measured=fall,
        error=max((fit.error for fit in fits), default=math.nan),
        exact=float(np.diff(late["late_rho"]).max()) / critical_density(),
        verdict=all_of(*follows, exceeds(JUMP, fall, 0)),
        rule=f"Reproduced if the particles' order parameter is within {JUMP} of the mean field's "
        f"wherever either is below {NEAR_ZERO}, beyond its sampling error, and the mean field's "
        f"falls to zero in steps below {JUMP} at t = {result.late_time:.1g}.",
        note="Measured: the largest step of the mean field's late order parameter, over "
        f"{late.size} densities from ϱ = {float(late['late_rho'][0]):g} to "
        f"{float(late['late_rho'][-1]):g}; the exact line, 1 − ϱ/8, has such steps too. The "
        f"particles miss the mean field by at most {max(map(abs, misses), default=0):.3f}, and the "
        "error is theirs.",
    )
    crossed = order[0] > NEAR_ZERO and order[-1] < JUMP
    # Two densities on opposite sides would agree with a jump as well as with the mean field.
    resolved = ((twin > JUMP) & (twin < NEAR_ZERO)).any()
    lacking = (
        "" if crossed and resolved else "densities in both phases, and one near the transition"
    )
    return qualified(claim, result, lacking=lacking)


def _vanishing(result: xr.Dataset) -> Claim:
    root, papers = Fitted.of(result, "limit_root"), result.paper_root
    there = np.interp(papers**2, result["rho"], result["order"].sel(part="value"), np.nan, np.nan)
    seen = f" At the paper's density the order parameter is {there:.2f}." * bool(np.isfinite(there))
    claim = Claim(
        id="critical-density",
        panel="d",
        claim=f"The order parameter vanishes at √ϱ ≈ {papers:.1f}, an analytical estimate.",
        statement=statements.CRITICAL_DENSITY,
        paper=papers,
        measured=root.value,
        error=root.uncertainty,
        exact=result.exact_root,
        verdict=root.near(papers, MARGIN * papers),
        rule=_near_the_paper(
            "the zero of a line in ϱ through the order parameter, extrapolated to infinite time,"
        ),
        note=f"Measured: that √ϱ at infinite time; the run's end, t = {result.duration:g}, gives "
        f"{Fitted.of(result, 'critical_root').value:.2f}. {root.budget}{seen} "
        f"{by_counting(thresholds()['critical'])}",
    )
    return qualified(claim, result, root.has_settled(SETTLED))


def _finite_variance(result: xr.Dataset) -> Claim:
    root, papers = Fitted.of(result, "finite_variance_root"), result.paper_root
    exact = result.exact_finite_variance_root
    bias = float(np.nan_to_num(result["mean_field_finite_root"] - exact))
    claim = Claim(
        id="finite-variance-density",
        panel="d",
        claim=f"Above that same √ϱ ≈ {papers:.1f} the cloud is localized: its variance is finite.",
        statement=statements.CRITICAL_DENSITY,
        paper=papers,
        measured=root.value,
        error=math.hypot(root.uncertainty, bias),
        exact=exact,
        verdict=root.near(papers, MARGIN * papers),
        rule=_near_the_paper("the √ϱ from which each fourfold of time adds less variance"),
        note="The paper does not tell the two thresholds apart. Between them a stationary cloud "
        f"exists, but its tail is too heavy for a finite variance. {root.budget}"
        + f" It also holds the bias of {bias:.1g} that this fit has on the mean field." * bool(bias)
        + f" {by_counting(thresholds()['finite'])}",
    )
    return qualified(claim, result, root.has_settled(2 * SETTLED))


def _near_the_paper(quantity: str) -> str:
    return f"Reproduced if {quantity} is within {MARGIN:.0%} of the paper's, {BEYOND_ALL_ERRORS}."
