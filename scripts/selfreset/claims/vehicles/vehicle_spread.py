"""Fig. 5a: a free fleet spreads, and either kind of reset stops it."""

import xarray as xr

from selfreset.analysis.vehicles.fleet_growth import FIRST_RIDES, PAPER_RIDES
from selfreset.claims.confidence import errors_for
from selfreset.claims.vehicles.fleets import (
    SETTLING_TIMES,
    about_munich,
    exact_or_none,
    longest_run,
)
from selfreset.claims.verdict import Claim, all_of, exceeds, matches, provided
from selfreset.storage.tables import with_error

FLAT_EXPONENT = 0.2  # a fifth of diffusion's
FILLED_SHARE = 0.5  # a fleet that fills the city is bounded too, but not localized


def judge(vehicle_spread: xr.Dataset, vehicle_one_way: xr.Dataset) -> list[Claim]:
    free = longest_run(vehicle_spread, "free")
    bounded = [_bounded(longest_run(vehicle_spread, s), s) for s in ("cooperative", "extrinsic")]
    one_way = _subdiffusive(longest_run(vehicle_one_way, "free"), "fleet-subdiffusive-one-way")
    claims = [_keeps_growing(free), _subdiffusive(free, "fleet-subdiffusive"), *bounded]
    return about_munich(claims, vehicle_spread) + about_munich([one_way], vehicle_one_way)


def _keeps_growing(free: xr.Dataset) -> Claim:
    window = free.sel(first_ride=max(FIRST_RIDES))
    exponent, error = float(window["exponent"]), float(window["exponent_error"])
    note = ""
    if free["late_exponent"].notnull():
        note = (
            f"No fleet outgrows its city: after {int(free['rides'])} rides the variance is "
            f"{float(free['final_variance']):.3g} km², that of one which fills it "
            f"{free.attrs['city_variance']:.3g} km², and the exponent over the run's last "
            f"doubling is {float(free['late_exponent']):.2f}."
        )
    return Claim(
        id="fleet-free-spreads",
        figure="5a",
        claim=f"Without resets a fleet keeps spreading over {PAPER_RIDES} rides.",
        paper="exponent > 0",
        measured=exponent,
        error=error,
        exact=exact_or_none(window["exponent_exact"]),
        verdict=exceeds(exponent, FLAT_EXPONENT, error, errors_for(free.attrs["replicas"])),
        rule=f"The variance's growth exponent from ride {max(FIRST_RIDES)} to {PAPER_RIDES} "
        f"exceeds {FLAT_EXPONENT}.",
        note=note,
    )


def _subdiffusive(free: xr.Dataset, name: str) -> Claim:
    window = free.sel(first_ride=FIRST_RIDES[0])
    exponent, error = float(window["exponent"]), float(window["exponent_error"])
    streets = "obeying one-way rules" if free.attrs["one_way"] else "on two-way streets"
    note = "The paper does not say whether one-way rules hold; both readings have a row."
    if window["exponent"].notnull():
        others = ", ".join(
            f"{float(free['exponent'].sel(first_ride=first)):.2f} from ride {first}"
            for first in FIRST_RIDES[1:]
        )
        straddling = free["exponent"].min() < 1 < free["exponent"].max()
        caveat = ", so the verdict depends on the window" if straddling else ""
        note += f" Other windows give {others}{caveat}."
    return Claim(
        id=name,
        figure="5a",
        claim=f"The free fleet, {streets}, spreads subdiffusively over {PAPER_RIDES} rides.",
        paper="exponent < 1",
        measured=exponent,
        error=error,
        exact=exact_or_none(window["exponent_exact"]),
        verdict=exceeds(1, exponent, error, errors_for(free.attrs["replicas"])),
        rule=f"The variance's growth exponent over the last decade of the figure's span, ride "
        f"{FIRST_RIDES[0]} to {PAPER_RIDES}, is below 1.",
        note=note,
    )


def _bounded(run: xr.Dataset, scheme: str) -> Claim:
    exponent, error = float(run["late_exponent"]), float(run["late_exponent_error"])
    variance, variance_error = float(run["final_variance"]), float(run["final_variance_error"])
    errors, city = errors_for(run.attrs["replicas"]), run.attrs["city_variance"]

    # The exponent's window opens a quarter of the way into the run.
    settled = int(run["rides"]) / 4 * run.attrs["reset_probability"] >= SETTLING_TIMES
    flat = matches(exponent, 0, error, FLAT_EXPONENT, errors)
    localized = exceeds(FILLED_SHARE * city, variance, variance_error, errors)
    measured = f"After {int(run['rides'])} rides it is {with_error(variance, variance_error)} km²."
    return Claim(
        id=f"fleet-{scheme}-bounded",
        figure="5a",
        claim=f"Under {scheme} resetting a fleet's variance stays bounded.",
        paper="exponent 0",
        measured=exponent,
        error=error,
        exact=exact_or_none(run["late_exponent_exact"]),
        verdict=provided(settled, all_of(flat, localized)),
        rule=f"In a run of at least {4 * SETTLING_TIMES} times the rides between resets, the "
        f"exponent from its second quarter to its second half is within {FLAT_EXPONENT} of 0, and "
        f"the variance is below {FILLED_SHARE:.0%} of the whole city's.",
        note=measured if run["final_variance"].notnull() else "",
    )
