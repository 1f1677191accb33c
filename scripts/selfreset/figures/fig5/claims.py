"""Fig. 5: resetting bounds a fleet's spread, and only the cooperative fleet follows demand."""

from dataclasses import replace

import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.analysis.following import HALFWAY
from selfreset.claims.fleets import SETTLING_TIMES, about_munich
from selfreset.claims.lookup import if_known, listed, needing
from selfreset.claims.verdict import Claim, all_of, exceeds, in_settings, matches, provided
from selfreset.claims.wording import literal, measurement
from selfreset.figures.fig5.demand import MODE_WIDTH
from selfreset.figures.fig5.spread import FIRST_RIDES, LONG_RIDES, PAPER_RIDES


def longest_run(result: xr.Dataset, scheme: str) -> xr.Dataset:
    """All NaN, and so inconclusive, for a scheme that the sweep lacks."""
    return result.reindex(scheme=[scheme]).isel(scheme=0, rides=-1)


def exact_or_none(value: xr.DataArray) -> float | None:
    return float(value) if value.notnull() else None


_SPREADS = (
    "Without resets a fleet disperses subdiffusively, while either kind of reset confines it."
)
_GAMMA = (
    "If the variance grows like $t^γ$ with the number of rides $t$, then $γ$ is 0 for a confined "
    "fleet and 1 for ordinary diffusion."
)
FLAT_EXPONENT = 0.2  # a fifth of diffusion's
FILLED_SHARE = 0.5  # a fleet that fills the city is bounded too, but not localized


def judge_spread(vehicle_spread: xr.Dataset, vehicle_one_way: xr.Dataset) -> list[Claim]:
    free = longest_run(vehicle_spread, "free")
    bounded = [_bounded(longest_run(vehicle_spread, s), s) for s in ("cooperative", "extrinsic")]
    one_way = _subdiffusive(longest_run(vehicle_one_way, "free"), "fleet-subdiffusive-one-way")
    claims = [_keeps_growing(free), _subdiffusive(free, "fleet-subdiffusive"), *bounded]
    claims.append(_slower_than_diffusion(free))
    return about_munich(claims, vehicle_spread) + about_munich([one_way], vehicle_one_way)


def _keeps_growing(free: xr.Dataset) -> Claim:
    window = free.sel(first_ride=max(FIRST_RIDES))
    exponent, error = float(window["exponent"]), float(window["exponent_error"])
    note = _GAMMA
    if free["late_exponent"].notnull():
        note += (
            f" No fleet can outgrow its city. After {int(free['rides'])} rides the variance is "
            f"{float(free['final_variance']):.3g} km², while a fleet that fills the city has "
            f"{free.attrs['city_variance']:.3g} km². Late in the run, $γ$ is "
            f"{float(free['late_exponent']):.2f}."
        )
    return Claim(
        id="fleet-free-spreads",
        statement=_SPREADS,
        panel="a",
        claim=f"Without resets a fleet keeps spreading over {PAPER_RIDES} rides.",
        paper="above 0",
        quantity=_exponent_from(max(FIRST_RIDES)),
        measured=exponent,
        error=error,
        exact=exact_or_none(window["exponent_exact"]),
        verdict=exceeds(exponent, FLAT_EXPONENT, error, errors_for(free.attrs["replicas"])),
        tolerance=f"above {FLAT_EXPONENT}",
        rule=f"Reproduced if that exponent is above {FLAT_EXPONENT}.",
        note=note,
    )


def _subdiffusive(free: xr.Dataset, name: str) -> Claim:
    errors = errors_for(free.attrs["replicas"])
    windows = {first: _exponent(free.sel(first_ride=first), "exponent") for first in FIRST_RIDES}
    exponent, error = windows[FIRST_RIDES[0]]
    others = sorted(FIRST_RIDES[1:])
    every = [*windows.values(), _exponent(free, "long_exponent")]
    earlier = in_settings(*(exceeds(1, *each, errors) for each in every))
    streets = "Under one-way rules" if free.attrs["one_way"] else "On two-way streets"
    return Claim(
        id=name,
        statement=_SPREADS,
        panel="a",
        claim=f"{streets}, a free fleet spreads more slowly than by ordinary diffusion.",
        paper="below 1",
        quantity=_exponent_from(FIRST_RIDES[0]),
        measured=exponent,
        error=error,
        exact=exact_or_none(free["exponent_exact"].sel(first_ride=FIRST_RIDES[0])),
        verdict=exceeds(1, exponent, error, errors),
        rule=f"Reproduced if $γ$ is below 1 over the last decade of the paper's {PAPER_RIDES} "
        "rides.",
        note="A spread is subdiffusive if the variance grows like $t^γ$ with $γ < 1$. The paper's "
        f"free fleet rides {PAPER_RIDES} times, and it does not say whether vehicles obey one-way "
        "streets."
        + if_known(
            f" Starting from rides {listed(others)} instead gives "
            f"{listed((windows[first][0] for first in others), '{:.2f}')}. By ride {PAPER_RIDES} "
            f"the variance is {_filled(free, PAPER_RIDES):.0%} of that of a fleet which fills the "
            "city, and even ordinary diffusion slows down as it fills a city."
        ),
        revision=f"An earlier criterion also counted the fits from rides {listed(others)} on, and "
        f"rides {PAPER_RIDES} to {LONG_RIDES}, with no control. That gives {earlier}. The present "
        "criterion is again our first one.",
    )


def _filled(free: xr.Dataset, ride: int) -> float:
    return float(free["variance"].reindex(ride=[ride]).item() / free.attrs["city_variance"])


def _slower_than_diffusion(free: xr.Dataset) -> Claim:
    (exponent, error), control = _exponent(free, "long_exponent"), float(free["control_exponent"])
    claim = Claim(
        id="fleet-slower-than-diffusion-later",
        own_question=True,
        panel="a",
        claim=f"After the paper's {PAPER_RIDES} rides, a free fleet spreads more slowly than "
        "ordinary diffusion does within the same outline.",
        paper="",
        quantity=f"the fleet's growth exponent $γ$ from ride {PAPER_RIDES} to {LONG_RIDES}, less "
        "that of ordinary diffusion",
        measured=exponent - control,
        error=error,
        exact=exact_or_none(free["long_exponent_exact"] - control),
        verdict=exceeds(control, exponent, error, errors_for(free.attrs["replicas"])),
        rule="Reproduced if that difference is below 0. The diffusion starts where the fleet does, "
        f"is reflected at the network's outline, and has the fleet's variance at ride "
        f"{PAPER_RIDES}.",
        note=f"The fleet has $γ = {exponent:.2f}$, and ordinary diffusion {control:.2f}. By ride "
        f"{LONG_RIDES} the variance is {_filled(free, LONG_RIDES):.0%} of that of a fleet which "
        "fills the city. A lag need not be anomalous diffusion: a random walk ends up where the "
        "junctions are, and so it levels off sooner if they crowd round the centre.",
    )
    return needing(f"a free run of {LONG_RIDES} rides that has not yet filled the city", claim)


def _exponent_from(first: int) -> str:
    return f"the growth exponent $γ$ of the fleet's variance, from ride {first} to {PAPER_RIDES}"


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
    note = (
        f"{_GAMMA} After {int(run['rides'])} rides the variance is "
        f"{measurement(variance, variance_error)} km², while a fleet that fills the city has "
        f"{city:.3g} km²."
    )
    if not settled:
        note = f"The run is too short for the fleet to settle. {note}"
    return Claim(
        id=f"fleet-{scheme}-bounded",
        statement=_SPREADS,
        panel="a",
        claim=f"Under {scheme} resetting a fleet's variance stays bounded.",
        paper="0",
        quantity="the growth exponent $γ$ of the fleet's variance, late in the run",
        measured=exponent,
        error=error,
        exact=exact_or_none(run["late_exponent_exact"]),
        verdict=provided(settled, all_of(flat, localized)),
        tolerance=f"± {FLAT_EXPONENT:g}",
        rule="Reproduced if $γ$, taken from the run's second quarter to its second half, is "
        f"within {FLAT_EXPONENT} of 0, and the variance is below {FILLED_SHARE:.0%} of that of a "
        f"fleet which fills the city. The run must last at least {4 * SETTLING_TIMES} times as "
        "long as a vehicle takes on average to trigger a reset.",
        note=note if run["final_variance"].notnull() else "",
    )


COMPACT_SHARE = 0.1  # of the whole city's variance
_FOLLOWS = (
    "A cooperative fleet follows demand and stays together, while one that is reset to the station "
    "stays there."
)


def judge_demand(vehicle_demand: xr.Dataset) -> list[Claim]:
    extrinsic, cooperative = (longest_run(vehicle_demand, s) for s in ("extrinsic", "cooperative"))
    claims = [_moves(extrinsic, False), _moves(cooperative, True), _stays_compact(cooperative)]
    claims += [_mode_moves(extrinsic, False), _mode_moves(cooperative, True)]
    return about_munich(claims, vehicle_demand, quarter=True)


def _settled(run: xr.Dataset) -> bool:
    return bool(int(run["rides"]) * run.attrs["preference"] >= SETTLING_TIMES)


def _moves(run: xr.Dataset, follows: bool) -> Claim:
    progress, error = float(run["final_progress"]), float(run["final_progress_error"])
    more, less = (progress, HALFWAY) if follows else (HALFWAY, progress)
    note = (
        "The share is 0 at the start and 1 at the centre of the preferred quarter, "
        f"{literal(run.attrs['quarter'])}. After {int(run['rides'])} rides the fleet's centre is "
        f"{float(run['to_quarter']):.2f} km from there, and {float(run['in_quarter']):.0%} of the "
        "vehicles are inside the quarter."
    )
    return Claim(
        id="fleet-cooperative-follows" if follows else "fleet-extrinsic-stays",
        statement=_FOLLOWS,
        panel="c" if follows else "b",
        claim="A cooperative fleet moves to the quarter in which a few of the rides end."
        if follows
        else "A fleet that is reset to the station stays there, though a few rides end elsewhere.",
        paper="it moves there" if follows else "it stays",
        quantity="the share of the way from the start to the quarter that the fleet's centre has "
        "covered",
        measured=progress,
        error=error,
        exact=exact_or_none(run["final_progress_exact"]),
        verdict=provided(
            _settled(run), exceeds(more, less, error, errors_for(run.attrs["replicas"]))
        ),
        rule=f"Reproduced if that share is {'above' if follows else 'below'} {HALFWAY}. The run "
        f"must be so long that a vehicle makes on average at least {SETTLING_TIMES} rides to the "
        "quarter.",
        note=note if run["final_progress"].notnull() else "",
    )


def _mode_moves(run: xr.Dataset, follows: bool) -> Claim:
    progress, error = float(run["mode_progress"]), float(run["mode_progress_error"])
    more, less = (progress, HALFWAY) if follows else (HALFWAY, progress)
    verdict = exceeds(more, less, error, errors_for(run.attrs["replicas"]))
    of_the_mean = _moves(run, follows)
    return replace(
        of_the_mean,
        id="fleet-cooperative-mode-follows" if follows else "fleet-extrinsic-mode-stays",
        claim="The mode of a cooperative fleet's density moves to the quarter."
        if follows
        else "The mode of the density stays at the station, for a fleet that is reset to it.",
        quantity="the share of the way from the start to the quarter that the fleet's mode has "
        "covered",
        measured=progress,
        error=error,
        exact=None,
        verdict=provided(_settled(run), verdict),
        note="The paper speaks of the mode. We take the place of the vehicle round which the fleet "
        f"is densest after the last ride, smoothed with a Gaussian of the width {MODE_WIDTH} km.",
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
        paper="it stays localized",
        quantity="the largest variance of the fleet on its way, in km²",
        measured=variance,
        error=error,
        verdict=provided(_settled(run), verdict),
        rule=f"Reproduced if that variance is below {bound:.3g} km², which is {COMPACT_SHARE:.0%} "
        "of the variance of a fleet that fills the city.",
        note=f"A fleet that fills the city has a variance of {run.attrs['city_variance']:.3g} km².",
    )
