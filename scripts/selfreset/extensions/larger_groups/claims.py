"""Extension 10: what changes if k particles reset together, in place of two."""

import math

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.analysis.growth import BOUNDED_WITHIN
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, BEYOND_SAMPLING_ERROR, Fitted, qualified
from selfreset.claims.lookup import listed, number, outcomes
from selfreset.claims.transition import SPREADING_ABOVE
from selfreset.claims.verdict import Claim, all_of, matches
from selfreset.theory.transition import critical_density

VARIANCE_WITHIN = 0.02
KURTOSIS_WITHIN = 0.05
CRITICAL_WITHIN = 0.1
# A cloud must hold this many groups, since the formula for the kurtosis is that of infinitely many.
LARGE_CLOUD = 500
# At this multiple of its critical density, a cloud of large groups settles within a run.
WELL_ABOVE = 1.5


def judge(shape: xr.Dataset, transition: xr.Dataset) -> list[Claim]:
    small = shape.n < LARGE_CLOUD * shape["group"].max()
    return [
        _is_exact(
            shape,
            "variance",
            VARIANCE_WITHIN,
            "a",
            "Larger groups narrow the cloud at $α = 0$, but at most to half the variance of pairs.",
            "The exact variance is $4k/(ϱ(k − 1))$, in units of $δ₀²$. For large $k$ it tends to "
            "that of extrinsic resetting.",
        ),
        _is_exact(
            shape,
            "kurtosis",
            KURTOSIS_WITHIN,
            "c",
            "Larger groups give the cloud at $α = 0$ a sharper peak, and heavier tails for "
            "its width.",
            "The exact excess kurtosis is $3k(k − 1)/(k² + k + 1)$. It is 6/7 for pairs, and tends "
            "to 3, as under extrinsic resetting.",
            lacking=f"at least {LARGE_CLOUD} times as many particles as a group has"
            if small
            else "",
        ),
        _critical_density(transition),
        _localizes_where_pairs_cannot(transition),
    ]


def _is_exact(
    result: xr.Dataset,
    name: str,
    margin: float,
    panel: str,
    claim: str,
    note: str,
    lacking: str = "",
) -> Claim:
    sizes, errors = result["group"].values.tolist(), errors_for(result.replicas)
    exact, largest = result[f"{name}_exact"], result.isel(group=-1)
    ratios = zip(result[name] / exact, result[f"{name}_error"] / exact, strict=True)
    verdicts = [matches(float(ratio), 1, float(error), margin, errors) for ratio, error in ratios]
    judged = Claim(
        id=f"group-{name}",
        panel=panel,
        claim=claim,
        paper="",
        quantity=f"the {result[name].long_name} for groups of $k = {sizes[-1]}$, at "
        f"$ϱ = {result.rho:g}$",
        measured=number(largest, name),
        error=number(largest, f"{name}_error"),
        exact=number(largest, f"{name}_exact"),
        verdict=all_of(*verdicts),
        tolerance=f"± {margin:.0%}",
        rule=f"Reproduced if it is within {margin:.0%} of its exact value for every $k$, "
        f"{BEYOND_SAMPLING_ERROR}.",
        note=f"{note} {outcomes(sizes, verdicts, 'for $k$ = {}')}",
        own_question=True,
    )
    return qualified(judged, result, bool(result.settled), lacking)


def _critical_density(result: xr.Dataset) -> Claim:
    sizes, exact = result["group"].values.tolist(), result["critical_exact"].to_series()
    fits = {k: Fitted.of(result, "critical_density", group=k) for k in sizes}
    larger, last = [k for k in sizes if k > 2], fits[sizes[-1]]
    verdicts = [fits[k].near(exact[k], CRITICAL_WITHIN * exact[k]) for k in larger]
    claim = Claim(
        id="group-critical-density",
        panel="e",
        claim="At $α = 2$ the critical density is $4k/(k − 1)$, so larger groups halve it at most.",
        paper="",
        quantity=f"the density at which the order parameter vanishes, for $k = {sizes[-1]}$",
        measured=last.value,
        error=last.uncertainty,
        exact=exact[sizes[-1]],
        verdict=all_of(*verdicts),
        tolerance=f"± {CRITICAL_WITHIN:.0%}",
        rule=f"Reproduced if it is within {CRITICAL_WITHIN:.0%} of that value for every $k$ above "
        f"2, {BEYOND_ALL_ERRORS}. Pairs settle far more slowly, and extension 2 treats them.",
        note=f"For $k$ = {listed(sizes)} we measure "
        f"{listed((fit.value for fit in fits.values()), '{:.2f}')}, and the formula gives "
        f"{listed(exact, '{:.2f}')}.",
        sensitivity=last.budget,
        own_question=True,
    )
    return qualified(claim, result, lacking="groups of more than two" if not larger else "")


def _localizes_where_pairs_cannot(result: xr.Dataset) -> Claim:
    k, least = int(result["group"][-1]), WELL_ABOVE * float(result["critical_exact"][-1])
    between = [rho for rho in result["rho"].values if least <= rho < critical_density()]
    rho = max(between, default=math.nan)
    pairs = Fitted.of(result, "order", group=2, rho=rho)
    growth = Fitted.of(result, "exponent", group=k, rho=rho)
    claim = Claim(
        id="groups-localize-where-pairs-cannot",
        panel="d",
        claim="Large groups localize a cloud at $α = 2$ that is too sparse for pairs.",
        paper="",
        quantity=f"the variance's growth exponent $γ$ for $k = {k}$, at the highest density below "
        f"{critical_density():g}",
        measured=growth.value,
        error=growth.error,
        exact=0,
        verdict=all_of(growth.near(0, BOUNDED_WITHIN), pairs.above(SPREADING_ABOVE)),
        tolerance=f"± {BOUNDED_WITHIN:g}",
        rule=f"Reproduced if $γ$ is within {BOUNDED_WITHIN} of 0 for the largest groups, while the "
        f"order parameter of pairs is above {SPREADING_ABOVE}, {BEYOND_ALL_ERRORS}.",
        note=f"That density is $ϱ = {rho:g}$. There pairs have the order parameter {pairs.shown}.",
        sensitivity=growth.sensitivity,
        own_question=True,
    )
    needs = (
        f"pairs and larger groups, at a density below {critical_density():g} and at least "
        f"{WELL_ABOVE} times the critical one of the largest"
    )
    return qualified(claim, result, lacking=needs * (not between or 2 not in result["group"]))
