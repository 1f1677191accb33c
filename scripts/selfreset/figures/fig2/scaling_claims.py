"""Do the tails steepen like √ϱ? Unlike their prefactor, no reading of ours decides that."""

import math

import xarray as xr

from selfreset.claims import statements
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted, qualified
from selfreset.claims.lookup import listed, number
from selfreset.claims.tails import MARGIN, TREND_AND_NUMBER, both
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, matches, provided

POWER, POWER_WITHIN = 0.5, 0.05
FEWEST_DENSITIES = 3


def judge(scaling: xr.Dataset) -> list[Claim]:
    return [_scaling(scaling, alpha) for alpha in scaling["alpha"].values if alpha <= 2]


def _scaling(result: xr.Dataset, alpha: float) -> Claim:
    row, densities = result.sel(alpha=alpha), result["rho"].values
    own = Fitted.of(row, "power")
    margins = (
        "The trend holds if $b$ is above 0, and the number if $b$ is within "
        f"{POWER_WITHIN} of $1/2$"
    )
    steepness = {0.0: "decay rate", 2.0: "exponent"}.get(alpha, "coefficient")
    note = "This test does not depend on how pairs are counted. "
    if alpha == 0:  # the particles reach the asymptote
        power, error = own.value, own.error
        verdict = both(own.above(0), own.near(POWER, POWER_WITHIN))
        rule = f"{margins}, {BEYOND_ALL_ERRORS}. {TREND_AND_NUMBER}"
        source, sensitivity = "the particles", own.sensitivity
        note += f"The power is fitted to the decay rates at $ϱ$ = {listed(densities)}."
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
            f"The particles' $c$ must be within {MARGIN:.0%} of the mean field's at two or more "
            f"densities, and farther off at none, {BEYOND_ALL_ERRORS}. {margins}. "
            f"{TREND_AND_NUMBER}"
        )
        source = "the mean field's far tail"
        note += (
            "The particles' tail does not yet have its final form, so the power is fitted to the "
            f"mean field, at $ϱ$ = {listed(densities)}. The particles confirm the mean field at "
            f"{confirmed} of these densities."
        )
        sensitivity = f"Fitted to the particles themselves, the power $b$ is {own.shown}."
    if alpha == 2:
        note += " The exact exponent is about $√ϱ − 1/2$, so $b$ nears $1/2$ only at large $ϱ$."
    claim = Claim(
        id=f"tail-scaling-alpha-{alpha:g}",
        panel="c",
        claim=f"At $α = {alpha:g}$ the tail's {steepness} $c$ grows in proportion to $√ϱ$.",
        statement=statements.SCALING,
        paper=POWER,
        quantity=f"the power $b$ in $c ∝ ϱ^b$, from {source}",
        measured=power,
        error=error,
        exact=number(row, "exact_power"),
        verdict=verdict,
        rule=rule,
        note=note,
        sensitivity=sensitivity,
    )
    lacking = "" if densities.size >= FEWEST_DENSITIES else f"{FEWEST_DENSITIES} densities"
    if not (lacking or math.isfinite(number(row, "exact_power"))):
        lacking = "a stationary cloud at every density"
    return qualified(claim, result, lacking=lacking)
