"""Extension 4: the paper expects localization under multiplicative noise, and suggests wealth."""

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.confidence import all_positive
from selfreset.claims.fitted import qualified
from selfreset.claims.lookup import gap, number
from selfreset.claims.verdict import Claim, Verdict, exceeds, trend_and_number
from selfreset.extensions.wealth.analysis import TAIL_SHARE, WIDE_TAIL_SHARE

_FINITE_VARIANCE_INDEX = 2


def judge(wealth: xr.Dataset) -> list[Claim]:
    return [_inequality_falls(wealth), _localization(wealth)]


def _inequality_falls(result: xr.Dataset) -> Claim:
    unaligned = result[["gini", "gini_error"]].drop_vars(["rho", "sharing"])
    steps = gap(unaligned.isel(rho=slice(-1)), unaligned.isel(rho=slice(1, None)), "gini")
    least, most = result.isel(rho=0), result.isel(rho=-1)
    claim = Claim(
        id="sharing-lowers-inequality",
        statement="Self-organized resetting could constrain the spread of wealth.",
        panel="a",
        claim="Pairwise sharing holds the inequality of wealth in check.",
        paper="it suggests this",
        quantity="the Gini coefficient at the highest rate of sharing",
        measured=number(most, "gini"),
        error=number(most, "gini_error"),
        exact=number(most, "gini_exact"),
        verdict=all_positive(*steps, result.attrs["replicas"]),
        rule="Reproduced if the Gini coefficient falls with every step up in the rate of sharing.",
        note="The Gini coefficient is 0 if all own the same, and 1 if one person owns everything. "
        "It depends on $ϱ/σ²$, the rate of sharing relative to the strength of the noise. The "
        f"value shown is for $ϱ/σ² = {number(most, 'sharing'):g}$, and at "
        f"$ϱ/σ² = {number(least, 'sharing'):g}$ it is {number(least, 'gini'):.2g}. Below "
        f"$ϱ/σ² = {result.condensation:.3g}$ a vanishing few come to own everything, so in a large "
        "population it tends to 1.",
    )
    lacking = "" if result.sizes["rho"] > 1 else "at least two densities"
    return qualified(claim, result, lacking=lacking)


def _finite_variance(run: xr.Dataset) -> Verdict:
    """The shift between the two windows counts as an uncertainty, beside the sampling error."""
    index = number(run, "index")
    shift = abs(index - number(run, "index_wide"))
    reach = errors_for(run.attrs["replicas"]) * number(run, "index_error") + shift
    return exceeds(index, _FINITE_VARIANCE_INDEX, reach, errors=1)


def _localization(result: xr.Dataset) -> Claim:
    shared = result.isel(rho=result["rho"] > 0) if result["rho"].any() else result
    least, most = shared.isel(rho=0), shared.isel(rho=-1)
    claim = Claim(
        id="multiplicative-noise-localizes",
        statement="The results on localization hold qualitatively for multiplicative noise.",
        panel="c",
        claim="With multiplicative noise, the variance at $α = 0$ still stays bounded at every "
        "density.",
        paper=f"above {_FINITE_VARIANCE_INDEX}",
        quantity="the Pareto index of the largest fortunes, at the lowest rate of sharing",
        measured=number(least, "index"),
        error=number(least, "index_error"),
        exact=number(least, "index_exact"),
        verdict=trend_and_number(_finite_variance(most), _finite_variance(least)),
        rule=f"The variance counts as finite if the Pareto index of the richest {TAIL_SHARE:.1%} "
        f"is above {_FINITE_VARIANCE_INDEX}. Reproduced if that is so at the highest and at the "
        "lowest density, and qualitative if only at the highest.",
        note="The share of people who own more than $χ$ falls like $χ^(−a)$, where $a$ is the "
        f"Pareto index. The variance is finite only if $a > {_FINITE_VARIANCE_INDEX}$. The value "
        f"shown is for $ϱ/σ² = {number(least, 'sharing'):g}$, and at "
        f"$ϱ/σ² = {number(most, 'sharing'):g}$ it is {number(most, 'index'):.2g}. Theory gives a "
        f"finite variance only above $ϱ/σ² = {result.finite_variance:g}$. The paper expects only "
        "qualitative agreement.",
        sensitivity=f"Fitted to the richest {WIDE_TAIL_SHARE:.0%} instead of the richest "
        f"{TAIL_SHARE:.1%}, the index is {number(least, 'index_wide'):.2g}.",
    )
    spanned = number(least, "sharing") < result.finite_variance < number(most, "sharing")
    lacking = "" if spanned else f"values of $ϱ/σ²$ on both sides of {result.finite_variance:g}"
    return qualified(claim, result, bool(result.settled), lacking)
