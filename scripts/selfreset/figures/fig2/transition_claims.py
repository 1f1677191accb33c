"""Fig. 2d: the transition at α = 2."""

import math

import numpy as np
import xarray as xr

from selfreset.analysis.growth import BOUNDED_WITHIN
from selfreset.claims import statements
from selfreset.claims.counting_notes import by_counting, exact_by_counting
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, BEYOND_SAMPLING_ERROR, Fitted, qualified
from selfreset.claims.growth import GAMMA
from selfreset.claims.lookup import if_known
from selfreset.claims.transition import MARGIN, PHASES_REVISION, PHASES_RULE, SETTLED, changes_phase
from selfreset.claims.verdict import Claim, all_of, exceeds, matches
from selfreset.claims.wording import rounded
from selfreset.theory.pair_counting import WAYS, thresholds
from selfreset.theory.transition import critical_density, order_parameter

ROUGH_DENSITY, ROUGH_FACTOR = 1, 3  # the paper's rough estimate, and how far off it may be
PAPERS_DENSITY = 21
JUMP = 0.05
NEAR_ZERO = 0.3  # a jump would end at zero, so the order parameter is compared below this

ORDER_PARAMETER = (
    "The order parameter is the rate at which the variance grows, relative to free particles."
)
_NEAR_THE_PAPER = (
    f"Reproduced if its $√ϱ$ is within {MARGIN:.0%} of the paper's, {BEYOND_ALL_ERRORS}."
)


def judge(transition: xr.Dataset) -> list[Claim]:
    claims = (_existence, _continuity, _vanishing, _finite_variance, _rough_estimate)
    return [claim(transition) for claim in claims]


def _existence(result: xr.Dataset) -> Claim:
    lowest, highest = result["rho"].values[[0, -1]]
    sparse = Fitted.of(result, "order", rho=lowest)
    dense = Fitted.of(result, "exponent", rho=highest)
    earlier = Fitted.of(result, "exponent", rho=PAPERS_DENSITY)
    claim = Claim(
        id="transition-exists",
        panel="d",
        claim=statements.TRANSITION,
        statement=statements.TRANSITION,
        paper=0.0,
        quantity=f"the variance's growth exponent $γ$ in the densest cloud, at $ϱ = {highest:g}$",
        measured=dense.value,
        error=dense.error,
        exact=0.0,
        verdict=changes_phase(result),
        tolerance=f"± {BOUNDED_WITHIN:g}",
        rule=PHASES_RULE,
        note=f"{GAMMA} In the sparsest cloud, at $ϱ = {lowest:g}$, the variance grows "
        f"{sparse.shown} times as fast as that of free particles. This ratio is the order "
        "parameter.",
        sensitivity=dense.sensitivity,
        revision=PHASES_REVISION
        + if_known(
            f" The sweep also ended at $ϱ = {PAPERS_DENSITY}$, until $γ$ proved too noisy there. "
            f"In this run it is {earlier.value:.3f} there, with the verdict "
            f"{earlier.near(0, BOUNDED_WITHIN)}."
        ),
    )
    return qualified(claim, result)


def _continuity(result: xr.Dataset) -> Claim:
    """A short run rounds off any jump, and only the mean field can be followed for long enough.

    So the particles are compared with the mean field, and the mean field with the paper.
    """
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
        quantity="the largest step in the mean field's order parameter between neighbouring "
        "densities",
        measured=fall,
        error=max((fit.error for fit in fits), default=math.nan),
        exact=float(np.diff(late["late_rho"]).max()) / critical_density(),
        verdict=all_of(*follows, exceeds(JUMP, fall, 0)),
        tolerance=f"below {JUMP}",
        rule=f"Reproduced if two things hold. Wherever either is below {NEAR_ZERO}, the particles' "
        f"order parameter is within {JUMP} of the mean field's, {BEYOND_SAMPLING_ERROR}. And at "
        f"$t = {rounded(result.late_time)}$ the mean field's falls to zero in steps below {JUMP}.",
        note=f"{ORDER_PARAMETER} A short run would round off any jump, so we check the mean field "
        "against the particles and then follow it for far longer. We do so at "
        f"{late.size} densities from $ϱ$ = {float(late['late_rho'][0]):g} to "
        f"{float(late['late_rho'][-1]):g}. On such a grid even the exact, continuous line "
        "$1 − ϱ/8$ falls in steps, whose size is given as the exact value.",
        sensitivity="The particles' order parameter differs from the mean field's by at most "
        f"{rounded(max(map(abs, misses), default=0))}. The quoted error is that of the particles.",
        evidence="theory",
        revision="The earlier criterion asked only that the particles' order parameter near zero "
        "in steps below 0.2, which a jump that is rounded off passes too. It gave reproduced.",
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
    at_the_end = Fitted.of(result, "critical_root")
    there = np.interp(papers**2, result["rho"], result["order"].sel(part="value"), np.nan, np.nan)
    seen = (
        f" At the paper's critical density it is {there:.2f} at the end of the run, and theory "
        f"gives {order_parameter(papers**2):.2f} at infinite time."
    )
    claim = Claim(
        id="critical-density",
        panel="d",
        claim=f"The order parameter vanishes at $√ϱ ≈ {papers:.1f}$, the paper's analytical "
        "estimate.",
        statement=statements.CRITICAL_DENSITY,
        paper=papers,
        quantity="the value of $√ϱ$ at which the order parameter vanishes, at infinite time",
        measured=root.value,
        error=root.uncertainty,
        exact=result.exact_root,
        verdict=root.near(papers, MARGIN * papers),
        tolerance=f"± {MARGIN:.0%}",
        rule="We extrapolate the order parameter to infinite time, fit a straight line in $ϱ$ to "
        f"it, and take the point where that line reaches zero. {_NEAR_THE_PAPER}",
        note=f"{ORDER_PARAMETER}{if_known(seen)} An exact bound keeps it at or above $1 − ϱ/8$, so "
        "it cannot vanish below $√ϱ = √8$. That number depends on how we count pairs.",
        sensitivity=f"{root.budget} {exact_by_counting(thresholds()['critical'])}",
        revision="The earlier criterion did not extrapolate in time."
        + if_known(
            f" The end of the run at $t = {result.duration:g}$ gives {at_the_end.value:.2f}, and "
            f"the verdict {at_the_end.near(papers, MARGIN * papers)}."
        ),
    )
    return qualified(claim, result, root.has_settled(SETTLED))


def _finite_variance(result: xr.Dataset) -> Claim:
    root, papers = Fitted.of(result, "finite_variance_root"), result.paper_root
    exact = result.exact_finite_variance_root
    bias = float(np.nan_to_num(result["mean_field_finite_root"] - exact))
    on_bias = f" It includes the bias of {rounded(bias)} that this fit shows on the mean field."
    claim = Claim(
        id="finite-variance-density",
        panel="d",
        claim=f"Above $√ϱ ≈ {papers:.1f}$ the cloud is localized, so that its variance is finite.",
        statement=statements.CRITICAL_DENSITY,
        paper=papers,
        quantity="the value of $√ϱ$ above which the variance stays finite",
        measured=root.value,
        error=math.hypot(root.uncertainty, bias),
        exact=exact,
        verdict=root.near(papers, MARGIN * papers),
        tolerance=f"± {MARGIN:.0%}",
        rule="We take the variance to stay finite if it gains less in each fourfold increase of "
        "time than in the one before, and find the density at which that starts. "
        f"{_NEAR_THE_PAPER}",
        note="The paper has one critical density, but there are two. At the lower one the order "
        "parameter vanishes, and at the higher one the variance becomes finite. Between them the "
        "cloud has a stationary shape, but its tail is too heavy for a finite variance. Both "
        "depend on how we count pairs, and both are those of a large cloud: a single pair needs "
        "$ϱ > 48$ for a finite variance.",
        sensitivity=root.budget
        + (on_bias if bias else "")
        + f" {exact_by_counting(thresholds()['finite'])}",
    )
    return qualified(claim, result, root.has_settled(2 * SETTLED))


def _rough_estimate(result: xr.Dataset) -> Claim:
    root = Fitted.of(result, "limit_root")
    least, most = (math.sqrt(ROUGH_DENSITY * ROUGH_FACTOR**side) for side in (-1, 1))
    densities = [critical_density() / factor for factor in WAYS]
    claim = Claim(
        id="rough-critical-density",
        panel="d",
        claim=f"The order parameter vanishes at roughly $ϱ ≈ {ROUGH_DENSITY}$.",
        statement=statements.CRITICAL_DENSITY,
        paper=ROUGH_DENSITY,
        quantity="the density $ϱ$ at which the order parameter vanishes, at infinite time",
        measured=root.value**2,
        error=2 * root.value * root.uncertainty,
        exact=result.exact_root**2,
        verdict=all_of(root.above(least), root.below(most)),
        tolerance=f"a factor of {ROUGH_FACTOR}",
        rule=f"Reproduced if that density is within a factor of {ROUGH_FACTOR} of {ROUGH_DENSITY}, "
        f"{BEYOND_ALL_ERRORS}.",
        note="The paper calls this estimate rough, and improves on it in the same sentence. It is "
        "where the tail $χ^(−√ϱ)$ can first be normalized. We set the factor that it may be off by "
        "knowing the result; a factor of 10 would let it pass.",
        sensitivity=by_counting(densities, "the exact critical density", "{:g}"),
    )
    return qualified(claim, result, root.has_settled(SETTLED))
