"""What theory expects of a result."""

import json
import warnings
from collections.abc import Collection
from os import PathLike, fspath
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from selfreset.errors import InputError
from selfreset.registry import models
from selfreset.storage.netcdf import read_dataset
from selfreset.storage.sweeps import split_jobs, swept_names

EXACT, MEAN_FIELD, NONE = "exact", "mean field", "none"
_SAMPLES = ("replica", "run")


def predict(
    result: xr.Dataset | str | PathLike[str], names: Collection[str] = (), **given: Any
) -> xr.Dataset:
    """The expected values of a result's variables, under the same names and coordinates.

    Each variable's attribute ``method`` is ``exact``, ``mean field`` (the limit of infinitely many
    particles or colonies) or ``none``, and its ``note`` says more. With ``none`` the values are
    NaN, and if that is the model's main observable there is a warning. A whole sweep works too.

    ``names`` limits the variables, which can save seconds. A file holds no street network and no
    Python function: pass ``streets``, ``kernel`` or ``force`` again. ``density`` is the one
    further name: the probability density of a cloud on a line, by ``time`` and ``place``.

    >>> import selfreset as sr
    >>> theory = sr.predict(sr.simulate(n=100, rho=16, times=[50]), ["variance"])
    >>> round(theory["variance"].item(), 6), theory["variance"].attrs["method"]
    (0.5, 'exact')
    """
    if isinstance(result, str | PathLike):
        result = read_dataset(fspath(result))
    if not isinstance(result, xr.Dataset) or result.attrs.get("model") not in models():
        raise InputError("needs the Dataset of a simulation, or the path of its file")
    names = [names] if isinstance(names, str) else list(names)
    stored = json.loads(result.attrs["parameters"])
    for key in given:
        lost = "streets_checksum" in result.attrs if key == "streets" else callable(given[key])
        if not lost or not (key == "streets" or str(stored.get(key)).startswith("Python function")):
            raise InputError(f"{key}: only what the result could not store can be passed again")
    for name in set(names) - {*result.data_vars, "density"}:
        raise InputError(f"names: the result has no variable '{name}'")
    try:
        theory = expected(result, names, **given)
    except InputError:
        raise
    except (KeyError, IndexError, ValueError) as error:
        problem = f"the theory cannot be matched to this Dataset ({error})"
        raise InputError(f"{problem}; if it is a selection, predict the whole first") from error
    for name in set(names) - set(theory):
        raise InputError(f"names: the {name} is found for one run on a line, with white noise")
    main = models()[result.attrs["model"]].observed[0]
    if main in theory and NONE in theory[main].attrs["method"]:
        warnings.warn(f"no theory for the {main}. {theory[main].attrs['note']}", stacklevel=2)
    return theory


def expected(result: xr.Dataset, names: Collection[str], **given: Any) -> xr.Dataset:
    """As `predict`, with no checks and no warning."""
    swept = [name for name in swept_names(result) if name != "replica"]
    if "replica" in swept_names(result):
        result = result.isel(replica=0, drop=True, missing_dims="ignore")
        result = result.drop_vars("replica", errors="ignore").assign_attrs(swept=json.dumps(swept))
    if not swept:
        return _of_one_job(result, names, given)
    result = result.drop_vars("seed", errors="ignore")
    if chosen := [name for name in swept if name in result.coords and name not in result.dims]:
        return expected(result.expand_dims(chosen), names, **given).squeeze(chosen)
    jobs = [(point, _of_one_job(job, names, given)) for point, job in split_jobs(result)]
    parts = [
        theory.drop_dims("place", errors="ignore").expand_dims({k: [v] for k, v in at.items()})
        for at, theory in jobs
    ]
    whole = xr.merge(parts, join="outer", compat="no_conflicts", combine_attrs="drop_conflicts")
    for name in whole.data_vars:
        for key, glue in (("method", ", "), ("note", " ")):
            texts = dict.fromkeys(job[name].attrs[key] for _, job in jobs if name in job)
            whole[name].attrs[key] = glue.join(texts)
    labelled = {name: result[name].variable for name in swept}
    return whole.reindex({name: result[name].values for name in swept}).assign_coords(labelled)


def _of_one_job(job: xr.Dataset, names: Collection[str], given: dict[str, Any]) -> xr.Dataset:
    model = models()[job.attrs["model"]]
    if model.clock in job.coords and model.clock not in job.dims:  # one moment was selected
        return _of_one_job(job.expand_dims(model.clock), names, given).squeeze(model.clock)
    if model.predict is None:
        found = {name: unknown(job[name], "This model has no theory.") for name in model.observed}
    else:
        parameters = json.loads(job.attrs["parameters"]) | given
        found = model.predict(job, parameters, names or [*job.data_vars, "density"])
    for name in names:
        if name in job and name not in found:
            found[name] = unknown(job[name], "No theory is offered for this variable.")
    return xr.Dataset({name: each for name, each in found.items() if name in (names or found)})


def predicted(like: xr.DataArray, values: ArrayLike, method: str, note: str) -> xr.DataArray:
    """``values``, with the labels of the simulated variable ``like`` but no replicas or runs."""
    one = like.isel(dict.fromkeys(_SAMPLES, 0), missing_dims="ignore", drop=True)
    filled = one.drop_vars("seed", errors="ignore").copy(data=np.full(one.shape, values, float))
    return filled.assign_attrs(method=method, note=note)


def unknown(like: xr.DataArray, reason: str) -> xr.DataArray:
    return predicted(like, np.nan, NONE, reason)
