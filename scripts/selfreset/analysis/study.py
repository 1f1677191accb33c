"""The default summary of any study, or of a single simulation."""

from functools import reduce
from operator import or_

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.setting import described
from selfreset.parameters.stored_functions import observables_of
from selfreset.prediction import expected, unknown
from selfreset.registry import models
from selfreset.storage.sweeps import swept_names

_MOST_ENTRIES = 8  # of an array that a table lists


def analyse(study: xr.Dataset, *streets: xr.Dataset) -> xr.Dataset:
    """Each observable's mean, error and theory: along the clock, and at its end as ``final_…``.

    The observables are the model's own, and then those of ``observe``.
    """
    model = models()[study.attrs["model"]]
    clock, swept = model.clock, [name for name in swept_names(study) if name != "replica"]
    usual = [name for name in model.observed if name in study]
    study = study.assign(shares := _targets_found(study))
    own = [name for name in observables_of(study.attrs) if name in study] + list(shares)
    theory = expected(study, usual, **({"streets": streets[0]} if streets else {}))
    estimates = {name: _estimate(study, name, name in usual) for name in (*usual, *own)}
    last = {}
    if clock:  # jobs that end early are padded, so each has its own last step
        known = reduce(or_, (estimates[name][0].notnull() for name in usual))
        last = {clock: known.cumsum(clock).argmax(clock)}

    result = xr.Dataset()
    for name, (mean, error, _) in estimates.items():
        labels = study[name].attrs | {"long_name": _meaning_of_mean(study, name)}
        error_labels = labels | {"long_name": f"standard error of {labels['long_name']}"}
        line = theory[name] if name in usual else unknown(mean, "No theory is offered for it.")
        for suffix, values, attributes in (
            ("", mean, labels),
            ("_error", error, error_labels),
            ("_theory", line, line.attrs),
        ):
            key, final = name + suffix, f"final_{name}{suffix}"
            result[key] = values
            result[final] = result[key].isel(last, drop=True).drop_vars(clock, errors="ignore")
            result[key].attrs = result[final].attrs = attributes
    if clock:
        result["end"] = result[clock].isel(last, drop=True).drop_vars(clock, errors="ignore")
    return result.drop_vars("seed", errors="ignore").assign_attrs(
        observed=list(estimates), clock=clock, swept=swept, errors=estimates[usual[-1]][2]
    )


def _targets_found(study: xr.Dataset) -> dict[str, xr.DataArray]:
    """For a search with several targets, whether each run found the first, the second and so on."""
    if "passage_time" not in study or "found" not in study or not study["found"].max() > 0:
        return {}
    found = study["found"]
    return {
        f"found_{index}": described(
            (found == index).where(found.notnull()), f"share of runs that found target {index}"
        )
        for index in range(min(int(found.max()) + 1, _MOST_ENTRIES))
    }


def _meaning_of_mean(study: xr.Dataset, name: str) -> str:
    if name == "passage_time":
        is_capped = "censored" in study and study["censored"].max() > 0
        return "mean passage time, capped" if is_capped else "mean passage time"
    return "share of runs at the cap" if name == "censored" else study[name].attrs["long_name"]


def _estimate(
    study: xr.Dataset, name: str, is_usual: bool
) -> tuple[xr.DataArray, xr.DataArray, str]:
    values = study[name].astype(float)
    samples: list[str] = [dim for dim in ("replica", "run") if dim in values.dims]
    if np.prod([values.sizes[dim] for dim in samples]) > 1:
        basis = "runs" if "run" in samples else "replicas"
        return *mean_and_error(values, samples), f"standard errors over independent {basis}"
    single = study.squeeze(samples, drop=True)
    mean = single[name].astype(float)

    def parameter(key: str) -> xr.DataArray | int:
        return study[key] if key in study.coords else study.attrs[key]

    none = mean, xr.full_like(mean, np.nan), "no errors, which take two or more replicas"
    if not is_usual:
        return none
    if f"{name}_error" in single:
        return mean, single[f"{name}_error"], "binomial standard errors"
    rough = "rough errors that take the {} as independent; replicas give true ones"
    if "colonies" in {*study.attrs, *study.coords}:
        return mean, (mean * (1 - mean) / parameter("colonies")) ** 0.5, rough.format("colonies")
    if name == "variance" and "kurtosis" in single:
        relative = ((single["kurtosis"] + 2) / (parameter("n") * parameter("dim"))) ** 0.5
        return mean, mean * relative, rough.format("particles")
    return none


def is_infinite(result: xr.Dataset, name: str) -> bool:
    """Does theory say so anywhere, as it does of the variance of Lévy flights?"""
    return bool(np.isinf(result.get(f"{name}_theory", 0)).any())


def own_dims(result: xr.Dataset, name: str) -> list[str]:
    """Of an observable that is an array."""
    return [str(dim) for dim in result[f"final_{name}"].dims if dim not in result.attrs["swept"]]


def entries(result: xr.Dataset, name: str) -> dict[str, dict[str, int]]:
    """The label and the indices of each number in an observable; none if it has too many."""
    dims = own_dims(result, name)
    shape = [result.sizes[dim] for dim in dims]
    if np.prod(shape) > _MOST_ENTRIES:
        return {}
    return {
        "".join(f"_{i}" for i in index): dict(zip(dims, index, strict=True))
        for index in np.ndindex(*shape)
    }


def summarise(result: xr.Dataset) -> pd.DataFrame:
    """One row for each point of the sweep."""
    observed = result.attrs["observed"]
    finals = xr.Dataset({clock: result["end"]} if (clock := result.attrs["clock"]) else {})
    for name in observed:
        for label, index in entries(result, name).items():
            for suffix in ("", "_error"):
                finals[name + label + suffix] = result[f"final_{name}{suffix}"].isel(
                    index, drop=True
                )
    if swept := result.attrs["swept"]:
        table = finals.to_dataframe(dim_order=swept)[list(finals)].reset_index()
    else:
        table = pd.DataFrame([{name: finals[name].item() for name in finals}])
    units = [f"{name} in {result[name].attrs['units']}" for name in observed]
    stated = [text for text in units if not text.endswith(" in 1")]
    table.attrs["note"] = f"With {'; '.join([result.attrs['errors'], *stated])}." + "".join(
        f" {name} is too long for a table, and is in the study's data."
        for name in observed
        if not entries(result, name)
    )
    for name in observed:
        if is_infinite(result, f"final_{name}"):
            table.attrs["note"] += f" Where theory gives an infinite {name}, no average settles."
    return table
