"""Fig. 2d: the transition at α = 2."""

import numpy as np
import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, provided

ZERO_WITHIN = 0.05
MARGIN = 0.1  # the paper calls its critical density an estimate
SETTLED = 0.05
DENSE = 1.5  # times the exact critical density: by there, a finite run's rounding is over
JUMP = 0.2
ADJACENT = 1.25  # densities closer than this ratio resolve a jump


def judge(transition: xr.Dataset) -> list[Claim]:
    return [claim(transition) for claim in (_existence, _continuity, _vanishing, _finite_variance)]


def changes_phase(result: xr.Dataset, critical: float, **where: float) -> Verdict:
    """Does the variance grow linearly at the lowest density, and not at the highest?"""
    lowest, highest = result["rho"].values[[0, -1]]
    sparse, dense = (Fitted.of(result, "order", rho=rho, **where) for rho in (lowest, highest))
    spanned = lowest <= critical / DENSE and highest >= critical * DENSE
    settled = dense.drift < ZERO_WITHIN / 2
    verdict = all_of(sparse.above(ZERO_WITHIN), dense.near(0, ZERO_WITHIN))
    return provided(spanned and settled, verdict)


def _existence(result: xr.Dataset) -> Claim:
    lowest, highest = result["rho"].values[[0, -1]]
    sparse, dense = (Fitted.of(result, "order", rho=rho) for rho in (lowest, highest))
    claim = Claim(
        id="transition-exists",
        panel="d",
        claim="At α = 2 a sparse cloud spreads and a dense one is localized.",
        paper=0.0,
        measured=dense.value,
        error=dense.error,
        exact=float(result["exact_order"][-1]),
        verdict=changes_phase(result, result.exact_root**2),
        rule=f"Reproduced if the order parameter is above {ZERO_WITHIN} at the lowest density and "
        f"within {ZERO_WITHIN} of 0 at the highest, {BEYOND_ALL_ERRORS}; the sweep must pass "
        "well beyond the "
        "transition on both sides.",
        note=f"Measured: the order parameter at ϱ = {highest:g}. At ϱ = {lowest:g} it is "
        f"{sparse.value:.3f} ± {sparse.error:.3f}.",
    )
    return qualified(claim, result)


def _continuity(result: xr.Dataset) -> Claim:
    rho = result["rho"].values
    fits = [Fitted.of(result, "order", rho=each) for each in rho]
    values = np.array([fit.value for fit in fits])
    # A jump would end at zero, so only steps that end near it matter.
    falls = np.where(values[1:] < JUMP, -np.diff(values), -np.inf)
    crossed = values[0] > JUMP > values[-1]
    at = int(np.argmax(falls)) if crossed else 0
    pair, (low, high) = fits[at : at + 2], rho[[at, min(at + 1, rho.size - 1)]]
    fall = float(falls[at]) if crossed else np.nan
    verdict = exceeds(JUMP, fall, float(np.linalg.norm([fit.reach for fit in pair])), errors=1)
    claim = Claim(
        id="transition-continuous",
        panel="d",
        claim="The transition is of second order: the order parameter reaches zero with no jump.",
        paper="no jump",
        measured=fall,
        error=float(np.linalg.norm([fit.error for fit in pair])),
        exact=float(result["exact_order"].sel(rho=low) - result["exact_order"].sel(rho=high)),
        verdict=provided(verdict is Verdict.REPRODUCED or high <= ADJACENT * low, verdict),
        rule=f"Reproduced if the order parameter nears zero in steps below {JUMP}, "
        f"{BEYOND_ALL_ERRORS}; a "
        f"larger step differs only between densities within {ADJACENT - 1:.0%} of each other.",
        note=f"Measured: its largest step towards zero, from ϱ = {low:g} to {high:g}. The exact "
        "line, 1 − ϱ/8, is continuous, with the critical exponent 1.",
    )
    return qualified(claim, result, lacking="" if crossed else "densities in both phases")


def _vanishing(result: xr.Dataset) -> Claim:
    root, papers = Fitted.of(result, "critical_root"), result.paper_root
    there = np.interp(papers**2, result["rho"], result["order"].sel(part="value"), np.nan, np.nan)
    seen = f"At the paper's density it is still {there:.2f}. " if np.isfinite(there) else ""
    claim = Claim(
        id="critical-density",
        panel="d",
        claim=f"The order parameter vanishes at √ϱ ≈ {papers:.1f}, an analytical estimate.",
        paper=papers,
        measured=root.value,
        error=root.error,
        exact=result.exact_root,
        verdict=root.near(papers, MARGIN * papers),
        rule=_near_the_paper("the zero of a line in ϱ through the order parameter"),
        note=f"{seen}Finite runs approach the exact √8 from above. With each pair counted once, "
        f"not twice as in our reading, it is {root.value * 2**0.5:.2f} (exact: "
        f"{result.exact_root * 2**0.5:g}). {root.sensitivity}",
    )
    return qualified(claim, result, root.has_settled(SETTLED))


def _finite_variance(result: xr.Dataset) -> Claim:
    root, papers = Fitted.of(result, "finite_variance_root"), result.paper_root
    claim = Claim(
        id="finite-variance-density",
        panel="d",
        claim=f"Above that same √ϱ ≈ {papers:.1f} the cloud is localized: its variance is finite.",
        paper=papers,
        measured=root.value,
        error=root.error,
        exact=result.exact_finite_variance_root,
        verdict=root.near(papers, MARGIN * papers),
        rule=_near_the_paper("the √ϱ from which each fourfold of time adds less variance"),
        note="The paper does not tell the two thresholds apart. Between them a stationary cloud "
        "exists, but its tail is too heavy for a finite variance. With each pair counted once it "
        f"is {root.value * 2**0.5:.2f}. {root.sensitivity}",
    )
    return qualified(claim, result, root.has_settled(2 * SETTLED))


def _near_the_paper(quantity: str) -> str:
    return f"Reproduced if {quantity} is within {MARGIN:.0%} of the paper's, {BEYOND_ALL_ERRORS}."
