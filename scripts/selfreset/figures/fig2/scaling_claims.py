"""Do the tails steepen like √ϱ? Unlike their prefactor, no reading of ours decides that."""

import math

import xarray as xr

from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, matches, provided
from selfreset.figures.fig2 import statements
from selfreset.figures.fig2.tail_claims import MARGIN, both

POWER, POWER_WITHIN = 0.5, 0.05
FEWEST_DENSITIES = 3


def judge(scaling: xr.Dataset) -> list[Claim]:
    return [_scaling(scaling, alpha) for alpha in scaling["alpha"].values if alpha <= 2]


def _scaling(result: xr.Dataset, alpha: float) -> Claim:
    row, densities = result.sel(alpha=alpha), result["rho"].values
    own = Fitted.of(row, "power")
    margins = f"The trend holds if b is above 0, and the number if b is within {POWER_WITHIN} of ½"
    if alpha == 0:  # the particles reach the asymptote
        power, error = own.value, own.error
        verdict = both(own.above(0), own.near(POWER, POWER_WITHIN))
        rule = f"{margins}, {BEYOND_ALL_ERRORS}."
        source = f"the particles' rates at ϱ = {listed(densities)}. {own.sensitivity}"
    else:
        power, error = number(row, "limit_power"), number(row, "limit_power_error")
        follows = [Fitted.of(row, "over_mean_field", rho=rho).near(1, MARGIN) for rho in densities]
        confirmed = follows.count(Verdict.REPRODUCED)
        tie = provided(confirmed >= 2, Verdict.REPRODUCED)  # two densities fix a power
        verdict = both(
            all_of(
                Verdict.DIFFERS if Verdict.DIFFERS in follows else tie,
                exceeds(power, 0, error, errors=1),
            ),
            matches(power, POWER, error, POWER_WITHIN, errors=1),
        )
        rule = (
            f"The particles must have the mean field's c to {MARGIN:.0%} at two or more densities, "
            f"and miss it at none, {BEYOND_ALL_ERRORS}. {margins}."
        )
        source = (
            f"the mean field's far c at ϱ = {listed(densities)}, which the particles confirm at "
            f"{confirmed} of them. In their own windows, "
            f"short of the asymptote, b is {own.value:.3f} ± {own.error:.3f}."
        )
    if alpha == 2:
        source += " The exact exponent is about √ϱ − ½, so b nears ½ only at large ϱ."
    claim = Claim(
        id=f"tail-scaling-alpha-{alpha:g}",
        panel="c",
        claim=f"At α = {alpha:g} the tail's coefficient c grows like √ϱ.",
        statement=statements.SCALING,
        paper=POWER,
        measured=power,
        error=error,
        exact=number(row, "exact_power"),
        verdict=verdict,
        rule=rule,
        note=f"Measured: the b in c ∝ ϱ^b, from {source}",
    )
    lacking = "" if densities.size >= FEWEST_DENSITIES else f"{FEWEST_DENSITIES} densities"
    if not (lacking or math.isfinite(number(row, "exact_power"))):
        lacking = "a stationary cloud at every density"
    return qualified(claim, result, lacking=lacking)
