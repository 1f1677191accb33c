"""What theory expects of a search: means over runs."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.predictions.formulas import WHITE, return_rate
from selfreset.models.search.parameters import SearchParameters
from selfreset.parameters.parts import ANY, FUNCTION, Scope
from selfreset.parameters.stored_functions import is_function
from selfreset.prediction import EXACT, MEAN_FIELD, NUMERICAL, Theory, blank, predicted, unknown
from selfreset.theory import rules
from selfreset.theory.refinement import MOST_ERROR
from selfreset.theory.search_mean_field import mean_field_time

_ALONE = WHITE.but(searchers=ANY, rule=(*WHITE.allowed["rule"], FUNCTION))  # if no pair resets
_MEAN_FIELD = Scope()
_VARIABLES = {
    "passage_time": ("first-passage time, or the cap", TIME),
    "censored": ("whether the run reached the time cap", "1"),
    "resets": ("resets that the searchers took", "1"),
}
_NEGLIGIBLE = 36  # a cap that is this many time scales away changes nothing but rounding

# Values with their errors, which are None if exact; then the method and the note.
Answers = tuple[dict[str, tuple[float, float | None]], str, str]


def predict(job: xr.Dataset, stored: dict[str, Any], _: Collection[str]) -> Theory:
    lost = [key for key, value in stored.items() if isinstance(value, str) and is_function(value)]
    given = SearchParameters.checked(stored | dict.fromkeys(lost, abs))
    paired = given.scheme == "cooperative" and given.rho
    try:
        values, method, note = _in_a_cloud(given) if paired else _alone(given)
    except InputError as error:
        return {name: unknown(blank(*label), str(error)) for name, label in _VARIABLES.items()}
    time, uncertainty = values["passage_time"]
    rate = given.searchers * (given.rho / 2 if paired else return_rate(given))
    values["resets"] = rate * time, uncertainty and rate * uncertainty
    return {
        name: predicted(blank(*label), values[name][0], method, note, values[name][1])
        if name in values
        else unknown(blank(*label), "The mean field gives only the mean time.")
        for name, label in _VARIABLES.items()
    }


def _alone(given: SearchParameters) -> Answers:
    if outside := _ALONE.outside(given):
        raise InputError(f"The theory of independent searchers does not take {outside}.")
    rate, cap, searchers = return_rate(given), given.time_cap, given.searchers
    search = 2 * rate, given.target, given.drift
    uncapped = rules.search_time(*search)
    if rate and searchers == 1 and cap > _NEGLIGIBLE * (uncapped + 1 / rate):
        values = {"passage_time": (uncapped, None), "censored": (0.0, None)}
        return dict(values), EXACT, "The closed form, which the cap does not change."
    if given.drift * given.target > rules.MOST_DRIFT:
        raise InputError("The drift is too strong for the inverse Laplace transform.")
    time = rules.search_time(*search, searchers, cap)
    censored = rules.search_survival(cap, *search, searchers)
    error = searchers * rules.SURVIVAL_ERROR
    note = "From the survival of independent searchers, by a numerical inverse Laplace transform."
    errors = {"passage_time": (time, 100 * error * time), "censored": (censored, error)}
    return dict(errors), NUMERICAL, note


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
