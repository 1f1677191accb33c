"""What the analyses of fleets share: going through a study's jobs, and naming the network."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, cast

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import mean_and_error
from selfreset.registry import parameters_of
from selfreset.storage.sweeps import split_jobs
from selfreset.streets.network import Streets
from selfreset.streets.size import size_notice
from selfreset.theory.street_walk import (
    Expectations,
    filled_variance,
    free_walk,
    with_extrinsic_resets,
)

if TYPE_CHECKING:
    from selfreset.models.vehicles.parameters import VehicleParameters

_CITY_FACTS = ("city_name", "stand_in", "is_munich", "made_up_quarter", "quarter", "credit")
_CITY_NOTICES = ("network_label", "remedy", "notice", "quarter_notice")
_SETTINGS = ("replicas", "rides", "reset_probability", "preference", "one_way")
_DIMENSIONS = {
    "scheme": ("resetting scheme", "1"),
    "rides": ("length of the run, in rides", "1"),
    "reset_probability": ("chance that a ride triggers a reset", "1"),
    "ride": ("rides of each vehicle", "1"),
    "axis": ("direction on the map", "1"),
}

# Each variable's long name and units; its error and its exact value are labelled after it.
Labels = dict[str, tuple[str, str]]
# A function that measures one job. It also gets the job's parameters, and the exact walk of one
# free vehicle.
Measure = Callable[[xr.Dataset, "VehicleParameters", Expectations], xr.Dataset]


def measure_jobs(
    study: xr.Dataset,
    streets: xr.Dataset,
    measure: Measure,
    labels: Labels,
    dims: tuple[str, ...] = ("scheme", "rides"),
) -> xr.Dataset:
    """Stack what ``measure`` finds in each job; ``dims`` holds the swept parameters."""
    checked = cast("type[VehicleParameters]", parameters_of("vehicles")).checked
    network = Streets.from_dataset(streets)
    walk = cache(lambda text: free_walk(network, checked(json.loads(text))))
    parts, fleets = [], []
    for _, job in split_jobs(study):
        given = json.loads(job.attrs["parameters"])
        walking = {key: given[key] for key in ("start", "rides", "steps", "preference", "one_way")}
        fleets.append(checked(given))
        found = measure(job, fleets[-1], walk(json.dumps(walking)))
        found = found.drop_vars(["seed", "vehicle"], errors="ignore")
        parts.append(found.expand_dims({name: [given[name]] for name in dims}))
    result = xr.merge(parts, join="outer", compat="no_conflicts", combine_attrs="drop")
    for name, variable in result.variables.items():
        variable.attrs = _label(str(name), _DIMENSIONS | labels)
    settings = {key: study.attrs[key] for key in _SETTINGS if key in study.attrs}
    city = {key: streets.attrs[key] for key in _CITY_FACTS + _CITY_NOTICES}
    # The network's notice on its size assumes the paper's fleet, so make one for the study's
    # narrowest.
    city["notice"] = city["notice"].removesuffix(streets.attrs.get("size_notice", "")).strip()
    tightest = max(fleets, key=lambda fleet: (fleet.reset_probability, fleet.rides))
    city["size_notice"] = size_notice(network, dict(tightest))
    return result.assign_attrs(city | settings, city_variance=filled_variance(network))


def _label(name: str, labels: Labels) -> dict[str, str]:
    quantity = name.removesuffix("_error").removesuffix("_exact")
    long_name, units = labels[quantity]
    prefix = {"": "", "_error": "standard error of the ", "_exact": "exact "}[name[len(quantity) :]]
    return {"long_name": prefix + long_name, "units": units}


def with_map(result: xr.Dataset, streets: xr.Dataset) -> xr.Dataset:
    return result.assign({name: streets[name] for name in ("position", "ends", "outline")})


def over_fleets(**samples: xr.DataArray) -> xr.Dataset:
    """Each quantity's mean over the replicas, and its standard error as ``<name>_error``."""
    found = {}
    for name, values in samples.items():
        found[name], found[f"{name}_error"] = mean_and_error(values)
    return xr.Dataset(found)


def exact_for(fleet: "VehicleParameters", free: Expectations) -> Expectations:
    """All NaN for a cooperative fleet, whose vehicles are not independent."""
    if fleet.scheme == "cooperative":
        return replace(free, **{name: series * np.nan for name, series in vars(free).items()})
    return with_extrinsic_resets(free, fleet.reset_probability * (fleet.scheme == "extrinsic"))


def network_table(result: xr.Dataset, table: pd.DataFrame, note: str) -> pd.DataFrame:
    """``table``, saying in a column and in its note which network it is of."""
    too_small = "; too small to show the effect" if result.attrs.get("size_notice") else ""
    table = table.assign(network=result.attrs["network_label"] + too_small)
    notices = [result.attrs.get(key) for key in ("notice", "size_notice", "quarter_notice")]
    table.attrs["note"] = " ".join(filter(None, [*notices, note]))
    return table


def scalar_table(result: xr.Dataset, names: list[str]) -> pd.DataFrame:
    """A row for each job, with these quantities, their errors and their exact values."""
    columns = [c for name in names for c in (name, f"{name}_error", f"{name}_exact") if c in result]
    return result[columns].to_dataframe(dim_order=result[names[0]].dims).reset_index()
