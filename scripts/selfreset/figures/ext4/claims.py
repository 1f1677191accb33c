"""Extension 4: the paper expects localization under multiplicative noise, and suggests wealth."""

import xarray as xr

from selfreset.claims.confidence import all_positive, errors_for
from selfreset.claims.fitted import qualified
from selfreset.claims.lookup import gap, number
from selfreset.claims.verdict import Claim, Verdict, exceeds, trend_and_number
from selfreset.figures.ext4.analysis import TAIL_SHARE, WIDE_TAIL_SHARE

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
        paper="suggested",
        measured=number(most, "gini"),
        error=number(most, "gini_error"),
        exact=number(most, "gini_exact"),
        verdict=all_positive(*steps, result.attrs["replicas"]),
        rule="The Gini coefficient falls with every step up in the sharing rate.",
        note=f"Measured is the Gini coefficient at ϱ/σ² = {number(most, 'sharing'):g}; at "
        f"{number(least, 'sharing'):g} it is {number(least, 'gini'):.2g}. Below ϱ/σ² = "
        f"{result.condensation:.3g}, wealth condenses: in a large population it tends to 1.",
    )
    lacking = "" if result.sizes["rho"] > 1 else "two values of rho"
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
        claim="With multiplicative noise, α = 0 still bounds the variance at every density.",
        paper=f"above {_FINITE_VARIANCE_INDEX}",
        measured=number(least, "index"),
        error=number(least, "index_error"),
        exact=number(least, "index_exact"),
        verdict=trend_and_number(_finite_variance(most), _finite_variance(least)),
        rule=f"The variance is finite if the Pareto index of the richest {TAIL_SHARE:.1%} exceeds "
        f"{_FINITE_VARIANCE_INDEX}. Trend: at the highest density. Number: at the lowest too.",
        note=f"Measured is the Pareto index at ϱ/σ² = {number(least, 'sharing'):g} "
        f"({number(least, 'index_wide'):.2g} from the richest {WIDE_TAIL_SHARE:.0%}); at "
        f"{number(most, 'sharing'):g} it is {number(most, 'index'):.2g}. Exactly, the variance "
        f"is finite only above ϱ/σ² = {result.finite_variance:g}. The paper expects only "
        "qualitative agreement.",
    )
    spanned = number(least, "sharing") < result.finite_variance < number(most, "sharing")
    lacking = "" if spanned else f"ϱ/σ² on both sides of {result.finite_variance:g}"
    return qualified(claim, result, bool(result.settled), lacking)
