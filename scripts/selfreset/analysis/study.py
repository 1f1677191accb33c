"""The default summary of any study, or of a single simulation."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import mean_and_error
from selfreset.prediction import expected
from selfreset.registry import models
from selfreset.storage.sweeps import swept_names

_MEAN_OF = {"passage_time": "mean passage time, capped", "censored": "share of runs at the cap"}


def analyse(study: xr.Dataset, *streets: xr.Dataset) -> xr.Dataset:
    """Each observable's mean, error and theory: along the clock, and at its end as ``final_…``."""
    model = models()[study.attrs["model"]]
    clock = model.clock
    result = xr.Dataset()
    theory = expected(study, model.observed, **({"streets": streets[0]} if streets else {}))
    for name in model.observed:
        mean, error, basis = _estimate(study, name)
        labels = study[name].attrs | ({"long_name": _MEAN_OF[name]} if name in _MEAN_OF else {})
        error_labels = labels | {"long_name": f"standard error of {labels['long_name']}"}
        result[name], result[f"{name}_error"] = mean, error
        # Jobs that end early are padded, so each has its own last step.
        last = {clock: mean.notnull().cumsum(clock).argmax(clock)} if clock else {}
        result[f"final_{name}"] = mean.isel(last, drop=True).drop_vars(clock, errors="ignore")
        result[f"final_{name}_error"] = error.isel(last, drop=True).drop_vars(
            clock, errors="ignore"
        )
        result[f"{name}_theory"] = theory[name]
        result[f"final_{name}_theory"] = (
            result[f"{name}_theory"].isel(last, drop=True).drop_vars(clock, errors="ignore")
        )
        for prefix in ("", "final_"):
            result[f"{prefix}{name}"].attrs = labels
            result[f"{prefix}{name}_error"].attrs = error_labels
    if clock:
        result["end"] = result[clock].isel(last, drop=True).drop_vars(clock, errors="ignore")
    swept = [name for name in swept_names(study) if name != "replica"]
    return result.drop_vars("seed", errors="ignore").assign_attrs(
        observed=list(model.observed), clock=clock, swept=swept, errors=basis
    )


def _estimate(study: xr.Dataset, name: str) -> tuple[xr.DataArray, xr.DataArray, str]:
    values = study[name].astype(float)
    samples: list[str] = [dim for dim in ("replica", "run") if dim in values.dims]
    if np.prod([values.sizes[dim] for dim in samples]) > 1:
        basis = "runs" if "run" in samples else "replicas"
        return *mean_and_error(values, samples), f"standard errors over independent {basis}"
    single = study.squeeze(samples, drop=True)
    mean = single[name].astype(float)

    def parameter(key: str) -> xr.DataArray | int:
        return study[key] if key in study.dims else study.attrs[key]

    if f"{name}_error" in single:
        return mean, single[f"{name}_error"], "binomial standard errors"
    rough = "rough errors that take the {} as independent; replicas give true ones"
    if "colonies" in {*study.attrs, *study.dims}:
        return mean, (mean * (1 - mean) / parameter("colonies")) ** 0.5, rough.format("colonies")
    if "kurtosis" in single:
        relative = ((single["kurtosis"] + 2) / (parameter("n") * parameter("dim"))) ** 0.5
        return mean, mean * relative, rough.format("particles")
    return mean, xr.full_like(mean, np.nan), "no errors, which take two or more replicas"


def summarise(result: xr.Dataset) -> pd.DataFrame:
    """One row for each point of the sweep."""
    columns = {"end": result.attrs["clock"]} if result.attrs["clock"] else {}
    for name in result.attrs["observed"]:
        columns |= {f"final_{name}": name, f"final_{name}_error": f"{name}_error"}
    finals = result[list(columns)]
    if swept := result.attrs["swept"]:
        table = finals.to_dataframe(dim_order=swept)[list(columns)].reset_index()
    else:
        table = pd.DataFrame([{name: finals[name].item() for name in columns}])
    table = table.rename(columns=columns)
    units = [f"{name} in {result[name].attrs['units']}" for name in result.attrs["observed"]]
    stated = [text for text in units if not text.endswith(" in 1")]
    table.attrs["note"] = f"With {'; '.join([result.attrs['errors'], *stated])}."
    return table
