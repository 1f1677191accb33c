"""What theory expects of a search: means over runs."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.parts.returns import exact as returns
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.parts.target import exact as target
from selfreset.models.particles.predictions.formulas import (
    CLOCKS,
    KERNELS,
    WHITE,
    lost_functions,
    motion_of,
    wait_of,
)
from selfreset.models.particles.predictions.on_a_grid import force_on_a_line
from selfreset.models.search.parameters import SearchParameters
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.prediction import EXACT, MEAN_FIELD, NUMERICAL, Theory, blank, predicted, unknown
from selfreset.theory import search, search_on_line, survival
from selfreset.theory.laplace import Complexes
from selfreset.theory.refinement import COARSENESS, MOST_ERROR, Estimate, extrapolated
from selfreset.theory.search_mean_field import mean_field_time

# These hold if no pair resets.
_ALONE = WHITE.but(
    **dict.fromkeys(("n", "target", "target_radius", "length", "reset_to", "pause"), ANY),
    rule=lambda _: True,
    group=(ANY, "all"),
    space=("open", "ring", "box"),
    diffusion=lambda values: len(values) == 1,
    start=lambda points: points is None or len(points) == 1,
)
_RENEWED = _ALONE.but(searchers=ANY, trap=0, force=None)
_TRAVELLING = Scope(
    n=ANY, scheme="extrinsic", pause=ANY, return_speed=ANY, diffusion=lambda d: len(d) == 1 and d[0]
)
_ON_A_GRID = _ALONE.but(
    **dict.fromkeys(("force", "rate", "reset_to"), (ANY, FUNCTION)),
    rate_bound=ANY,
    return_speed=ANY,
    dim=1,
    space=("open", "box"),
)
_CLOCKED = Scope(**CLOCKS, n=ANY, scheme="extrinsic", kernel=KERNELS, alpha=ANY)
_CLOCKED_ERROR = 1e-4  # the share of the mean time that the cap may take away
_MEAN_FIELD = Scope()
_VARIABLES = {
    "passage_time": ("first-passage time, or the cap", TIME),
    "censored": ("whether the run reached the time cap", "1"),
    "found": ("index of the target that was found, or −1", "1"),
    "resets": ("resets that the searchers took", "1"),
}
_FARTHEST = 200  # ϱl², beyond which hardly a search ends between two ticks
_TERMS_ON_A_GRID = 96  # each is a solution of its own

# Values with their errors, which are None if exact; then the method and the note.
Answers = tuple[dict[str, tuple[float, float | None]], str, str]


def predict(job: xr.Dataset, stored: dict[str, Any], _: Collection[str]) -> Theory:
    given = returns.plainest(SearchParameters.checked(stored))
    paired = given.scheme == "cooperative" and given.rho
    try:
        values, method, note = _in_a_cloud(given) if paired else alone(given)
    except InputError as error:
        return {name: unknown(blank(*label), str(error)) for name, label in _VARIABLES.items()}
    time, uncertainty = values["passage_time"]
    rate = given.searchers * (given.rho / 2 if paired else given.return_rate)
    if given.waiting == "exponential" and not (given.rests or callable(given.rate)):
        values["resets"] = rate * time, uncertainty and rate * uncertainty
    return {
        name: predicted(blank(*label), values[name][0], method, note, values[name][1])
        if name in values
        else unknown(blank(*label), "This theory does not give it.")
        for name, label in _VARIABLES.items()
    }


def alone(given: SearchParameters) -> Answers:
    """For searchers that meet no partner. An InputError says why there is no theory."""
    if given.waiting != "exponential":
        return _on_a_clock(given)
    if given.searchers == 1:  # it cannot tell whether others share its clock
        given = given.model_copy(update={"clock": "own"})
    try:
        with np.errstate(all="ignore"):
            (values, errors), method, note = _in_closed_form(given) or _on_a_grid(given)
    except ArithmeticError as error:
        raise InputError(f"The equation for the search could not be solved: {error}") from error
    if not errors[0] <= MOST_ERROR * values[0]:
        raise InputError("The mean time is infinite, or too long to be found.")
    known = zip(_VARIABLES, values, errors, strict=False)
    exact = method == EXACT
    return {name: (x, None if exact else e) for name, x, e in known if np.isfinite(x)}, method, note


def _in_closed_form(given: SearchParameters) -> tuple[Estimate, str, str] | None:
    """Where the arrival of a free particle has a known transform, which the returns renew."""
    motion, note = motion_of(given), "The closed form, which the cap does not change."
    travels = _TRAVELLING.covers(given) and given.return_speed and given.time_cap == np.inf
    if not (travels or _RENEWED.but(**motion.keywords).covers(given)):
        return None
    if not (arrivals := target.arrivals(given, motion)):
        return None

    def transform(s: Complexes) -> Complexes:
        points = given.start_points[0], given.home
        first, later = (arrivals(each, s + given.return_rate) for each in points)
        return returns.search(given, first, later, s)

    uncapped = survival.outcome(transform, np.inf)
    if travels:
        uncapped.value[0] += returns.time_of_travel(given, given.gap)
    has_a_mean = given.searchers == 1 and given.return_rate
    if has_a_mean and given.time_cap == np.inf:
        return uncapped, EXACT, note
    cap, terms = given.time_cap, returns.terms(given, given.time_cap)
    if given.searchers == 1 and cap < np.inf:
        capped = survival.outcome(transform, cap, terms)
    else:
        capped = survival.of_several(transform, cap, given.searchers, given.gap**2, terms)
    if has_a_mean and abs(capped.value[0] / uncapped.value[0] - 1) < survival.ROUNDING:
        return uncapped, EXACT, note
    return capped, NUMERICAL, "From the survival, by a numerical inverse Laplace transform."


def _on_a_grid(given: SearchParameters) -> tuple[Estimate, str, str]:
    if outside := _ON_A_GRID.outside(given):
        raise InputError(
            f"No formula holds, and the grid, which is on a line, cannot take {outside}."
        )
    if reason := lost_functions(given, "force", "rate", "reset_to"):
        raise InputError(reason)
    if not motion_of(given).is_diffusion:
        raise InputError("The grid needs a diffusion constant above 0.")
    searcher = search_on_line.Searcher(
        start=given.start_points[0][0],
        ends=target.ends(given),
        diffusion=given.diffusion[0],
        force=force_on_a_line(given),
        returns=returns.on_a_line(given),
        pause=returns.pause_of(given),
        return_speed=given.return_speed or np.inf,
    )
    transforms = (search_on_line.transform(searcher, each) for each in COARSENESS)
    solved = [survival.outcome(each, given.time_cap, _TERMS_ON_A_GRID) for each in transforms]
    values, errors = extrapolated(*(each.value for each in solved))
    errors += solved[-1].error + search_on_line.LEAST_ERROR * np.array([values[0], 1, 1])
    return Estimate(values, errors), NUMERICAL, "The backward equation, solved on a grid."


def _on_a_clock(given: SearchParameters) -> Answers:
    """One searcher that returns at ticks, unless the cap shortens its search noticeably."""
    if outside := _CLOCKED.outside(given):
        raise InputError(f"The theory of a clock does not take {outside}.")
    if not 0 < given.gap**2 * given.rho <= _FARTHEST:
        raise InputError("Hardly a search ends between two ticks of this clock.")
    wait, cap = wait_of(given), given.time_cap
    time = search.mean_time_with(wait, given.gap)
    if cap < np.inf:
        # Beyond the cap lie searches of many waits, and those that one long wait holds up.
        many = (time + wait.mean) * np.exp(-cap / time)
        ages = cap * np.geomspace(1, 1e12, 400)
        long = np.trapezoid(wait.survival(ages) * search.free_survival(ages, given.gap), ages)
        if not many + long * (1 + time / wait.mean) < _CLOCKED_ERROR * time:
            raise InputError("The theory of a clock has no cap, and this one cuts searches short.")
    note = "E[min(T, τ)]/P(T < τ), by quadrature. The error is mostly that of ignoring any cap."
    return {"passage_time": (time, _CLOCKED_ERROR * time)}, NUMERICAL, note


def _in_a_cloud(given: SearchParameters) -> Answers:
    if outside := _MEAN_FIELD.outside(given):
        raise InputError(
            f"The mean field is for one searcher, midpoints and α = 0, and does not take {outside}."
        )
    rate, time = given.rho / 2, float(mean_field_time(given.rho, given.gap))
    if not np.isfinite(time):
        raise InputError("The target is too far for the mean field's grid.")
    # Even where most searches are short, the others wait for a few resets.
    beyond_the_cap = np.exp(-given.time_cap / (time + 3 / rate))
    share = (0.005 if given.gap * np.sqrt(rate) > 0.3 else 0.02) + beyond_the_cap
    if share > MOST_ERROR:
        raise InputError("The mean field has no cap, and this search lasts too long to ignore it.")
    note = (
        "One searcher among infinitely many particles, solved on a grid. The error is that of the "
        "grid and of ignoring the cap, and not that of a finite N."
    )
    return {"passage_time": (time, share * time)}, MEAN_FIELD, note
