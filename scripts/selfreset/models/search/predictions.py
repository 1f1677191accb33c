"""What theory expects of a search: means over runs."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.predictions.formulas import (
    CLOCKS,
    KERNELS,
    RULES,
    WHITE,
    return_rate,
    wait_of,
)
from selfreset.models.search.parameters import SearchParameters
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.prediction import EXACT, MEAN_FIELD, NUMERICAL, Theory, blank, predicted, unknown
from selfreset.theory import rules, search
from selfreset.theory.refinement import MOST_ERROR
from selfreset.theory.search_mean_field import mean_field_time

# These two hold if no pair resets.
ALONE = WHITE.but(n=ANY, searchers=ANY, rule=(*RULES, FUNCTION), group=(ANY, "all"))
CLOCKED = Scope(
    **CLOCKS | {"waiting": ("periodic", "gamma", "pareto")},
    n=ANY,
    scheme="extrinsic",
    kernel=KERNELS,
    alpha=ANY,
)
CLOCKED_ERROR = 1e-4  # the share of the mean time that the cap may take away
_MEAN_FIELD = Scope()
_VARIABLES = {
    "passage_time": ("first-passage time, or the cap", TIME),
    "censored": ("whether the run reached the time cap", "1"),
    "resets": ("resets that the searchers took", "1"),
}
_FARTHEST = 200  # ϱl², beyond which hardly a search ends between two ticks
_NEGLIGIBLE = 36  # a cap that is this many time scales away changes nothing but rounding

# Values with their errors, which are None if exact; then the method and the note.
Answers = tuple[dict[str, tuple[float, float | None]], str, str]


def predict(job: xr.Dataset, stored: dict[str, Any], _: Collection[str]) -> Theory:
    given = SearchParameters.checked(stored)
    paired = given.scheme == "cooperative" and given.rho
    try:
        values, method, note = _in_a_cloud(given) if paired else _alone(given)
    except InputError as error:
        return {name: unknown(blank(*label), str(error)) for name, label in _VARIABLES.items()}
    time, uncertainty = values["passage_time"]
    rate = given.searchers * (given.rho / 2 if paired else return_rate(given))
    if given.waiting == "exponential":
        values["resets"] = rate * time, uncertainty and rate * uncertainty
    return {
        name: predicted(blank(*label), values[name][0], method, note, values[name][1])
        if name in values
        else unknown(blank(*label), "This theory gives only the mean time.")
        for name, label in _VARIABLES.items()
    }


def _alone(given: SearchParameters) -> Answers:
    if CLOCKED.covers(given):
        if not np.isfinite(time := clocked_time(given)):
            raise InputError("The theory of a clock has no cap, and this one cuts searches short.")
        note = "E[min(T, τ)]/P(T < τ), by quadrature. The error is mostly that of ignoring the cap."
        return {"passage_time": (time, CLOCKED_ERROR * time)}, NUMERICAL, note
    # One searcher cannot tell whether others share its clock.
    scope = ALONE.but(clock=("own", "shared")) if given.searchers == 1 else ALONE
    if outside := scope.outside(given):
        raise InputError(f"The theory of independent searchers does not take {outside}.")
    rate, cap, searchers = return_rate(given), given.time_cap, given.searchers
    setting = 2 * rate, given.target, given.drift
    uncapped = rules.search_time(*setting)
    if rate and searchers == 1 and cap > _NEGLIGIBLE * (uncapped + 1 / rate):
        values = {"passage_time": (uncapped, None), "censored": (0.0, None)}
        return dict(values), EXACT, "The closed form, which the cap does not change."
    if given.drift * given.target > rules.MOST_DRIFT:
        raise InputError("The drift is too strong for the inverse Laplace transform.")
    time = rules.search_time(*setting, searchers, cap)
    censored = rules.search_survival(cap, *setting, searchers)
    error = searchers * rules.SURVIVAL_ERROR
    note = "From the survival of independent searchers, by a numerical inverse Laplace transform."
    errors = {"passage_time": (time, 100 * error * time), "censored": (censored, error)}
    return dict(errors), NUMERICAL, note


def clocked_time(given: SearchParameters) -> float:
    """Of one searcher that returns at ticks; NaN if the cap shortens it noticeably."""
    if not given.rho or given.target**2 * given.rho > _FARTHEST:
        return np.nan
    wait, cap = wait_of(given), given.time_cap
    time = search.mean_time_with(wait, given.target)
    # Beyond the cap lie searches of many waits, and those that one long wait holds up.
    many = (time + wait.mean) * np.exp(-cap / time)
    ages = cap * np.geomspace(1, 1e12, 400)
    long = np.trapezoid(wait.survival(ages) * search.free_survival(ages, given.target), ages)
    lost = many + long * (1 + time / wait.mean)
    return time if lost < CLOCKED_ERROR * time else np.nan


def _in_a_cloud(given: SearchParameters) -> Answers:
    if outside := _MEAN_FIELD.outside(given):
        raise InputError(
            f"The mean field is for one searcher, midpoints and α = 0, and does not take {outside}."
        )
    rate, time = given.rho / 2, float(mean_field_time(given.rho, given.target))
    if not np.isfinite(time):
        raise InputError("The target is too far for the mean field's grid.")
    # Even where most searches are short, the others wait for a few resets.
    beyond_the_cap = np.exp(-given.time_cap / (time + 3 / rate))
    share = (0.005 if given.target * np.sqrt(rate) > 0.3 else 0.02) + beyond_the_cap
    if share > MOST_ERROR:
        raise InputError("The mean field has no cap, and this search lasts too long to ignore it.")
    note = (
        "One searcher among infinitely many particles, solved on a grid. The error is that of the "
        "grid and of ignoring the cap, and not that of a finite N."
    )
    return {"passage_time": (time, share * time)}, MEAN_FIELD, note
