"""Fig. 5: resetting bounds a fleet's spread, and only the cooperative fleet follows demand."""

import math
from dataclasses import replace

import xarray as xr

from selfreset.claims.confidence import errors_for
from selfreset.claims.lookup import listed
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, in_settings, matches, provided
from selfreset.figures.fig5.demand import HALFWAY
from selfreset.figures.fig5.spread import FIRST_RIDES, LONG_RIDES, PAPER_RIDES
from selfreset.storage.tables import with_error

# A fleet forgets its start in about 1/p rides, and moves to the quarter in about 1/q.
SETTLING_TIMES = 3


def longest_run(result: xr.Dataset, scheme: str) -> xr.Dataset:
    """All NaN, and so inconclusive, for a scheme that the sweep lacks."""
    return result.reindex(scheme=[scheme]).isel(scheme=0, rides=-1)


def exact_or_none(value: xr.DataArray) -> float | None:
    return float(value) if value.notnull() else None


def about_munich(claims: list[Claim], *results: xr.Dataset, quarter: bool = False) -> list[Claim]:
    """Undecided, unless the network is Munich, with a real ``quarter`` if they need one."""
    for facts in (result.attrs for result in results):
        if not facts["is_munich"]:
            network = "a generated stand-in" if facts["stand_in"] else facts["city_name"]
            return _undecided(claims, f"The network is {network}, not the whole of Munich.")
        if quarter and facts["made_up_quarter"]:
            return _undecided(claims, "The quarter is made up, not a district of Munich.")
    return claims


def _undecided(claims: list[Claim], why: str) -> list[Claim]:
    return [
        replace(claim, verdict=Verdict.INCONCLUSIVE, note=f"{why} {claim.note}".strip())
        for claim in claims
    ]


FLAT_EXPONENT = 0.2  # a fifth of diffusion's
FILLED_SHARE = 0.5  # a fleet that fills the city is bounded too, but not localized


def judge_spread(vehicle_spread: xr.Dataset, vehicle_one_way: xr.Dataset) -> list[Claim]:
    free = longest_run(vehicle_spread, "free")
    bounded = [_bounded(longest_run(vehicle_spread, s), s) for s in ("cooperative", "extrinsic")]
    one_way = _subdiffusive(longest_run(vehicle_one_way, "free"), "fleet-subdiffusive-one-way")
    claims = [_keeps_growing(free), _subdiffusive(free, "fleet-subdiffusive"), *bounded]
    return about_munich(claims, vehicle_spread) + about_munich([one_way], vehicle_one_way)


def _keeps_growing(free: xr.Dataset) -> Claim:
    window = free.sel(first_ride=max(FIRST_RIDES))
    exponent, error = float(window["exponent"]), float(window["exponent_error"])
    note = f"Measured is the growth exponent from ride {max(FIRST_RIDES)} to {PAPER_RIDES}."
    if free["late_exponent"].notnull():
        note += (
            f" No fleet outgrows its city: after {int(free['rides'])} rides the variance is "
            f"{float(free['final_variance']):.3g} km², that of one which fills it "
            f"{free.attrs['city_variance']:.3g} km², and the exponent over the run's last "
            f"doubling is {float(free['late_exponent']):.2f}."
        )
    return Claim(
        id="fleet-free-spreads",
        statement="Without resets, a fleet disperses.",
        panel="a",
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
    windows = {
        (first, PAPER_RIDES): _exponent(free.sel(first_ride=first), "exponent")
        for first in sorted(FIRST_RIDES)
    } | {(PAPER_RIDES, LONG_RIDES): _exponent(free, "long_exponent")}
    errors = errors_for(free.attrs["replicas"])
    verdicts = [exceeds(1, exponent, error, errors) for exponent, error in windows.values()]
    found = [
        f"{exponent:.2f} (rides {first} to {last})"
        for (first, last), (exponent, _) in windows.items()
        if math.isfinite(exponent)
    ]
    note = "The paper names no window, and does not say whether one-way rules hold."
    if found:
        note += f" The exponent is {listed(found, '{}')}."
    if free["long_exponent"].notnull():
        filled = float(free["variance"].sel(ride=LONG_RIDES)) / free.attrs["city_variance"]
        note += (
            f" By ride {LONG_RIDES} the variance is {filled:.0%} of the whole city's, and even "
            "ordinary diffusion slows down as it fills a city."
        )
    else:
        note += f" The last window needs a free run of {LONG_RIDES} rides."
    streets = "Under one-way rules" if free.attrs["one_way"] else "On two-way streets"
    exponent, error = windows[FIRST_RIDES[0], PAPER_RIDES]
    return Claim(
        id=name,
        statement="Without resets, a fleet spreads subdiffusively.",
        panel="a",
        claim=f"{streets}, a free fleet's variance grows with an exponent below 1 (the value is "
        f"for rides {FIRST_RIDES[0]} to {PAPER_RIDES}).",
        paper="exponent < 1",
        measured=exponent,
        error=error,
        exact=exact_or_none(free["exponent_exact"].sel(first_ride=FIRST_RIDES[0])),
        verdict=in_settings(*verdicts),
        rule=f"The windows run from rides {listed(sorted(FIRST_RIDES))} to {PAPER_RIDES}, and from "
        f"{PAPER_RIDES} to {LONG_RIDES}. Reproduced if the exponent is below 1 in all of them, "
        "qualitative if below in some and above in others, and differs if above in all.",
        note=note,
    )


def _exponent(run: xr.Dataset, name: str) -> tuple[float, float]:
    return float(run[name]), float(run[f"{name}_error"])


def _bounded(run: xr.Dataset, scheme: str) -> Claim:
    exponent, error = float(run["late_exponent"]), float(run["late_exponent_error"])
    variance, variance_error = float(run["final_variance"]), float(run["final_variance_error"])
    errors, city = errors_for(run.attrs["replicas"]), run.attrs["city_variance"]

    # The exponent's window opens a quarter of the way into the run.
    settled = int(run["rides"]) / 4 * run.attrs["reset_probability"] >= SETTLING_TIMES
    flat = matches(exponent, 0, error, FLAT_EXPONENT, errors)
    localized = exceeds(FILLED_SHARE * city, variance, variance_error, errors)
    measured = (
        f"Measured is the late growth exponent. After {int(run['rides'])} rides the variance is "
        f"{with_error(variance, variance_error)} km²."
    )
    return Claim(
        id=f"fleet-{scheme}-bounded",
        statement="Either kind of reset confines a fleet.",
        panel="a",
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


COMPACT_SHARE = 0.1  # of the whole city's variance
_FOLLOWS = "A cooperative fleet follows demand, and stays together on the way."
_STAYS = "A fleet that is reset to the station does not follow demand."


def judge_demand(vehicle_demand: xr.Dataset) -> list[Claim]:
    extrinsic, cooperative = (longest_run(vehicle_demand, s) for s in ("extrinsic", "cooperative"))
    claims = [_moves(extrinsic, False), _moves(cooperative, True), _stays_compact(cooperative)]
    return about_munich(claims, vehicle_demand, quarter=True)


def _settled(run: xr.Dataset) -> bool:
    return bool(int(run["rides"]) * run.attrs["preference"] >= SETTLING_TIMES)


def _moves(run: xr.Dataset, follows: bool) -> Claim:
    progress, error = float(run["final_progress"]), float(run["final_progress_error"])
    more, less = (progress, HALFWAY) if follows else (HALFWAY, progress)
    note = (
        "Measured is the share of the way to the quarter that the fleet has covered. "
        f"After {int(run['rides'])} rides its centre is {float(run['to_quarter']):.2f} km from "
        f"that of {run.attrs['quarter']}, which holds {float(run['in_quarter']):.0%} of the fleet."
    )
    return Claim(
        id="fleet-cooperative-follows" if follows else "fleet-extrinsic-stays",
        statement=_FOLLOWS if follows else _STAYS,
        panel="c" if follows else "b",
        claim="A cooperative fleet moves to the quarter that a few rides prefer."
        if follows
        else "A fleet that is reset to the station stays there despite the preferred rides.",
        paper="moves there" if follows else "stays",
        measured=progress,
        error=error,
        exact=exact_or_none(run["final_progress_exact"]),
        verdict=provided(
            _settled(run), exceeds(more, less, error, errors_for(run.attrs["replicas"]))
        ),
        rule=f"After at least {SETTLING_TIMES} preferred rides a vehicle, the fleet's centre has "
        f"covered a share {'above' if follows else 'below'} {HALFWAY} of the way to the quarter.",
        note=note if run["final_progress"].notnull() else "",
    )


def _stays_compact(run: xr.Dataset) -> Claim:
    widest = run.isel(ride=int(run["variance"].fillna(0).to_numpy().argmax()))
    variance, error = float(widest["variance"]), float(widest["variance_error"])
    bound = COMPACT_SHARE * run.attrs["city_variance"]
    verdict = exceeds(bound, variance, error, errors_for(run.attrs["replicas"]))
    return Claim(
        id="fleet-compact-while-moving",
        statement=_FOLLOWS,
        panel="c",
        claim="The cooperative fleet stays localized while it moves.",
        paper="localized",
        measured=variance,
        error=error,
        verdict=provided(_settled(run), verdict),
        rule=f"Its largest variance on the way, in km², is below {COMPACT_SHARE:.0%} of the whole "
        f"city's, {bound:.3g} km².",
        note="Measured is the largest variance on the way, in km².",
    )
