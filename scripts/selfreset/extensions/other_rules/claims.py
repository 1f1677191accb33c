"""Extension 7: the paper offers the midpoint as one example of a class. Do the others localize?"""

import math

import numpy as np
import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.fitted import BEYOND_SAMPLING_ERROR
from selfreset.claims.lookup import needing, number, point, undecided
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, matches, provided

VARIANCE_WITHIN = 0.05
ORDER_WITHIN = 0.05
MARGINAL_WITHIN = 0.1
FREE_WITHIN = 0.1
# A rule's strength depends a little on N, so two scaled densities count as equal within this share.
_SAME_DENSITY = 0.01
_MATCHED = "the midpoint rule and another rule at the same $cϱ$, with several replicas"

Comparison = tuple[float, float, str]  # a value, its error, and where it was found


def judge(variance: xr.Dataset, transition: xr.Dataset, fission: xr.Dataset) -> list[Claim]:
    return [
        _collapses(
            variance.where(variance["settled"]),
            "variance",
            VARIANCE_WITHIN,
            "a",
            "rules-collapse-variance",
            "stationary variance at $α = 0$",
        ),
        _collapses(
            transition,
            "order",
            ORDER_WITHIN,
            "b",
            "rules-collapse-transition",
            "order parameter at $α = 2$",
        ),
        _collapses(
            transition,
            "variance",
            MARGINAL_WITHIN,
            "c",
            "rules-collapse-marginal-variance",
            "variance at $α = 2$",
        ),
        _copying(transition),
        _floor(fission),
    ]


def _against_midpoint(result: xr.Dataset, name: str) -> list[Comparison]:
    """Each rule less the midpoint, wherever both were run at one cϱ. Variances are relative."""
    midpoint, found = point(result, rule="midpoint"), []
    for rule in sorted(set(result["rule"].values.tolist()) - {"midpoint"}):
        for rho in result["rho"].values:
            own = result.sel(rule=rule, rho=rho)
            scaled = number(own, "scaled_density")
            for index in np.flatnonzero(
                abs(midpoint["scaled_density"] - scaled) < _SAME_DENSITY * scaled
            ):
                other = midpoint.isel(rho=index)
                unit = number(other, name) if name == "variance" else 1
                error = math.hypot(number(own, f"{name}_error"), number(other, f"{name}_error"))
                gap = number(own, name) - number(other, name)
                found.append((gap / unit, error / unit, f"the {rule} rule at $cϱ = {scaled:.3g}$"))
    return found


def _collapses(
    result: xr.Dataset, name: str, margin: float, panel: str, slug: str, what: str
) -> Claim:
    gaps, errors = (
        _against_midpoint(result, name),
        errors_for(2 * result.replicas - 1 if result.replicas > 1 else 1),
    )
    worst, error, where = max(gaps, key=lambda gap: abs(gap[0]), default=(math.nan, math.nan, ""))
    verdict = all_of(*(matches(gap, 0, spread, margin, errors) for gap, spread, _ in gaps))
    relative = "relative " if name == "variance" else ""
    claim = Claim(
        id=slug,
        panel=panel,
        claim=f"Every rule gives the same {what} as the midpoint rule, once the density is "
        "multiplied by the rule's strength $c$.",
        paper="",
        quantity=f"the largest {relative}difference in the {what} between another rule and the "
        "midpoint rule",
        measured=worst,
        error=error,
        verdict=provided(not result.attrs["departures"], verdict),
        tolerance=f"± {margin:g}",
        rule="Reproduced if, wherever another rule and the midpoint rule were run at the same "
        f"$cϱ$, their {relative}difference is below {margin:g}, {BEYOND_SAMPLING_ERROR}.",
        note="A rule's strength $c$ is the variance that one of its resets removes, relative to a "
        f"reset to the midpoint. We make {len(gaps)} comparisons, and the largest difference is "
        f"that of {where}.",
        own_question=True,
    )
    return needing(_MATCHED, claim)


def _copying(result: xr.Dataset) -> Claim:
    densest = point(result, rule="copy").isel(rho=-1)
    order, error = number(densest, "order"), number(densest, "order_error")
    # The test means something only at a density at which the midpoint rule does localize a cloud.
    telling = number(point(result, rule="midpoint").isel(rho=-1), "order") < FREE_WITHIN
    verdict = exceeds(order, 1 - 2 * FREE_WITHIN, error, errors_for(result.replicas))
    claim = Claim(
        id="copying-does-not-localize",
        panel="b",
        claim="A large cloud whose particles copy each other's position is not localized.",
        paper="",
        quantity=f"the order parameter at $α = 2$ and $ϱ = {number(densest, 'rho'):g}$",
        measured=order,
        error=error,
        exact=number(densest, "order_exact"),
        verdict=provided(telling and not result.attrs["departures"], verdict),
        rule=f"Reproduced if the order parameter is above {1 - 2 * FREE_WITHIN:g} at the highest "
        f"density, provided that under the midpoint rule it is below {FREE_WITHIN:g} there.",
        note="The order parameter is 1 for free particles and 0 for a localized cloud.",
        own_question=True,
    )
    return needing("the copy rule and the midpoint rule, with several replicas", claim)


def _floor(result: xr.Dataset) -> Claim:
    densest = result.isel(partition_noise=-1, rho=-1)
    noise, scaled = number(densest, "partition_noise"), number(densest, "scaled_density")
    floor = 2 * noise**2 / number(densest, "strength") if scaled else math.nan
    variance, error = number(densest, "variance"), number(densest, "variance_error")
    # A variance above the floor shows that there is one only if an even split would give far less.
    telling = bool(densest["settled"]) and 8 / scaled < floor / 2
    verdict = Verdict.INCONCLUSIVE
    if telling and not result.attrs["departures"]:
        errors, exact = errors_for(result.replicas), number(densest, "variance_exact")
        verdict = all_of(
            exceeds(variance, floor, error, errors),
            matches(variance, exact, error, VARIANCE_WITHIN * exact, errors),
        )
    claim = Claim(
        id="fission-sets-a-floor",
        panel="d",
        claim="If the partners split unevenly after a reset, the variance has a floor that no "
        "density can lower.",
        paper="",
        quantity=f"the variance at $σ = {noise:g}$ and $ϱ = {number(densest, 'rho'):g}$, in units "
        "of $δ₀²$",
        measured=variance,
        error=error,
        exact=number(densest, "variance_exact"),
        verdict=verdict,
        tolerance=f"± {VARIANCE_WITHIN:.0%}",
        rule="Reproduced if, at the highest density and the largest $σ$, the variance is above the "
        f"floor and within {VARIANCE_WITHIN:.0%} of its exact value. The density must be so high "
        "that an even split would give less than half of the floor.",
        note="After a reset, the partners move in opposite directions by a random distance whose "
        f"standard deviation is $σ$. The floor is $2σ²/c$, which here is {floor:.3g}.",
        own_question=True,
    )
    return (
        needing("a density above 0, with several replicas", claim)
        if scaled
        else undecided(claim, "To judge this claim, the study needs a density above 0.")
    )
