"""Fig. 3b: cooperative search has an optimal density, and beats extrinsic resetting there."""

import xarray as xr

from selfreset.claims.confidence import all_positive
from selfreset.claims.lookup import gap, needing, number, point
from selfreset.claims.verdict import AGREEMENT_ERRORS, Claim, Verdict, exceeds, provided
from selfreset.figures.fig3.passage import WIDE_WINDOW, WINDOW

FIT_RULE = f"The optimum is fitted to the means within a factor {WINDOW} of the least."
BRACKETED = "enough cooperative runs, at densities on both sides of the optimum"


def judge(search: xr.Dataset) -> list[Claim]:
    curve = point(search, scheme="cooperative")
    return [needing(BRACKETED, rule(curve)) for rule in (_optimal_density, _lower_minimum)]


def _has_valley(curve: xr.Dataset) -> Verdict:
    """A minimum beyond the grid cannot be ruled out, so a missing one is no disagreement."""
    least = xr.Dataset({"time": curve["least_time"], "time_error": curve["least_time_error"]})
    return all_positive(*gap(curve.isel(rho=[0, -1]), least, "time"))


def beats_extrinsic(curve: xr.Dataset, extrinsic_time: float) -> Verdict:
    """A longer cap can only lengthen a mean, so a loss stands even where the cap matters."""
    least, error = number(curve, "least_time"), number(curve, "least_time_error")
    shift = abs(number(curve, "least_time_wide") - least)
    verdict = exceeds(extrinsic_time, least, AGREEMENT_ERRORS * error + shift, errors=1)
    return provided(verdict is Verdict.DIFFERS or not curve["least_depends_on_cap"], verdict)


def _optimal_density(curve: xr.Dataset) -> Claim:
    return Claim(
        id="search-has-optimal-density",
        panel="b",
        claim="One density minimizes the mean search time under cooperative resetting.",
        paper="exists",
        measured=number(curve, "best_rho"),
        error=number(curve, "best_rho_error"),
        verdict=_has_valley(curve),
        rule=f"The mean time at both ends of the sweep exceeds the least one. {FIT_RULE}",
        note=f"A factor {WIDE_WINDOW} for the fit gives ϱ = {number(curve, 'best_rho_wide'):.3g}. "
        f"The exact extrinsic optimum is at ϱ = {curve.extrinsic_rho:.3g}.",
    )


def _lower_minimum(curve: xr.Dataset) -> Claim:
    censored = curve["censored_share"].where(curve["time"] == curve["time"].min()).max()
    return Claim(
        id="cooperative-search-is-faster",
        panel="b",
        claim="The least mean search time is lower with cooperative than with extrinsic resetting.",
        paper=f"below {curve.extrinsic_time:.4g}",
        measured=number(curve, "least_time"),
        error=number(curve, "least_time_error"),
        verdict=beats_extrinsic(curve, curve.extrinsic_time),
        rule="The least time is below the exact extrinsic one, beyond sampling error and window "
        "shift, and the cap does not matter there. "
        f"{FIT_RULE}",
        note=f"In δ₀²/D; a factor {WIDE_WINDOW} gives {number(curve, 'least_time_wide'):.3g}. "
        f"A finite cloud can wander off, so the true mean is infinite; our reading stops runs at "
        f"t = {curve.time_cap:g}, which censors {100 * float(censored):.2g}% at the optimum.",
    )
