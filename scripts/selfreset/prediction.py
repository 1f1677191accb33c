"""What theory expects of a result, or of parameters that were never simulated."""

import json
import warnings
from collections.abc import Collection, Hashable, Mapping
from os import PathLike, fspath
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from selfreset.errors import InputError
from selfreset.parameters.base import Parameters
from selfreset.parameters.stored_functions import is_function, stored_keywords
from selfreset.parameters.strict import suggestion
from selfreset.registry import models, parameters_of
from selfreset.storage.netcdf import read_dataset
from selfreset.storage.sweeps import swept_names

EXACT, NUMERICAL, MEAN_FIELD, NONE = "exact", "numerical", "mean field", "none"
_SAMPLES = ("replica", "run", "seed")
_FURTHER = ("density", "characteristic", "pair_characteristic")  # which no result holds
_OWN_AXES = ("place", "wavenumber")
_ERROR = "numerical_error"  # the coordinate that carries a variable's error until it is returned
_WHOLE_FIRST = "predict the whole result first, and then select, average or relabel"

Theory = dict[str, xr.DataArray]


def predict(
    result: xr.Dataset | str | PathLike[str] | None = None,
    names: Collection[str] = (),
    *,
    model: str | None = None,
    **given: Any,
) -> xr.Dataset:
    """The expected values of a result's variables, under the same names and coordinates.

    Without a result, name a ``model`` and give the keywords of its simulation.

    Each variable's attribute ``method`` is ``exact``, ``numerical`` (an equation that holds at any
    size, solved approximately), ``mean field`` (the limit of infinitely many particles or
    colonies) or ``none``, and its ``note`` says more. With ``none`` the values are NaN, and if that
    is the model's main observable there is a warning. What was solved numerically comes with
    ``<name>_error``, and is NaN where that error is too large.

    A sweep works too, and so do results that were joined or selected from: a coordinate that is
    named after a parameter sets that parameter, and the attributes set all others.

    ``names`` limits the variables, which can save seconds. A file holds no street network and no
    Python function: pass ``streets``, ``kernel``, ``force``, ``rate`` or ``reset_to`` again. A
    cloud has three further names. ``density`` is the probability density on a line, by ``time`` and
    ``place``. ``characteristic`` is E cos kχ, by ``time`` and ``wavenumber``, and
    ``pair_characteristic`` is the same for the gap between two particles.

    >>> import selfreset as sr
    >>> theory = sr.predict(model="particles", n=100, rho=16, times=[50], names=["variance"])
    >>> round(theory["variance"].item(), 6), theory["variance"].attrs["method"]
    (0.5, 'exact')
    """
    names = [names] if isinstance(names, str) else list(names)
    if result is None and model is not None:
        theory = _of_keywords(model, names, given)
    else:
        result = _checked(result, model, names, given)
        theory, model = expected(result, names, **given), result.attrs["model"]
        _warn_of_what_is_not_followed(result, theory)
    for name in set(names) - set(theory):
        if name == "density" and model == "particles":
            raise InputError(
                "names: the density is found for one run on a line, and not for these parameters"
            )
        raise InputError(f"names: these parameters have no theory of '{name}'")
    main = next(filter(theory.__contains__, models()[model].observed), None)
    if main and NONE in theory[main].attrs["method"]:
        warnings.warn(f"no theory for the {main}. {theory[main].attrs['note']}", stacklevel=2)
    return theory


def _of_keywords(model: str, names: list[str], keywords: dict[str, Any]) -> xr.Dataset:
    if model not in models():
        raise InputError(f"model: there is no '{model}'; {suggestion(str(model), models())}")
    if (solve := models()[model].predict) is None:
        raise InputError(f"model: {model} has no theory")
    given = parameters_of(model).checked(keywords)
    stored = given.stored()
    # What no file could hold is at hand here: a function, or a street network.
    lost = {k: v for k, v in keywords.items() if k not in stored or is_function(stored[k])}
    try:
        found = solve(xr.Dataset(), stored | lost, names)
    except KeyError as error:
        raise InputError(f"model: the theory of {model} needs a simulated result") from error
    return _with_errors({name: each for name, each in found.items() if name in (names or found)})


def _checked(result: Any, model: str | None, names: list[str], given: dict[str, Any]) -> xr.Dataset:
    if isinstance(result, str | PathLike):
        result = read_dataset(fspath(result))
    if not isinstance(result, xr.Dataset) or result.attrs.get("model") not in models():
        raise InputError("needs the Dataset of a simulation, the path of its file, or model=")
    if model not in (None, result.attrs["model"]):
        raise InputError(f"model: this result is of {result.attrs['model']}; give one or the other")
    if "parameters" not in result.attrs:
        raise InputError("the attribute 'parameters' is lost; join with combine_attrs='override'")
    stored = [json.loads(result.attrs["parameters"]), *_cases(result).values()]
    for key, value in given.items():
        was_function = any(is_function(each.get(key)) for each in stored) and is_function(value)
        if not (was_function or (key == "streets" and "streets_checksum" in result.attrs)):
            raise InputError(f"{key}: only what the result could not store can be passed again")
    for name in set(names) - {*result.data_vars, *_FURTHER}:
        raise InputError(f"names: the result has no variable '{name}'")
    return result


def _cases(result: xr.Dataset) -> dict[str, dict[str, Any]]:
    return dict(json.loads(result.attrs.get("cases", "{}")))


def _settings(result: xr.Dataset) -> list[str]:
    """The coordinates that say which parameters each part of the data was made with."""
    keys = {*parameters_of(result.attrs["model"]).settable(), *swept_names(result)}
    keys |= json.loads(result.attrs["parameters"]).keys()
    for name in set(swept_names(result)) - {*result.variables, *_SAMPLES}:
        raise InputError(f"{name}: the sweep's coordinate is gone; {_WHOLE_FIRST}")
    found = [str(name) for name in result.variables if name in keys and name not in _SAMPLES]
    return sorted(found, key=lambda name: name not in result.dims)


def _warn_of_what_is_not_followed(result: xr.Dataset, theory: xr.Dataset) -> None:
    """Joined results keep the attributes of the first, which may not be true of the others."""
    settings = _settings(result)
    known = {*settings, *_SAMPLES, *theory.indexes, models()[result.attrs["model"]].clock}
    signs = [
        f"the coordinate '{name}' is no parameter"
        for name, each in result.coords.items()
        if name not in known and "units" not in each.attrs
    ]
    for name in set(_SAMPLES) & set(result.indexes) - set(theory.dims):
        signs += [] if result.indexes[name].is_unique else [f"the numbers of '{name}' repeat"]
    times = json.loads(result.attrs["parameters"]).get("times")
    if times and "time" in result.coords and "times" not in settings:
        off = abs(np.subtract.outer(result["time"].values, times)).min(axis=-1)
        signs += ["some times are not the simulated ones"] if (off > 1e-6 * times[-1]).any() else []
    if signs:
        warnings.warn(
            f"{' and '.join(signs)}. The theory follows the coordinates that are named after a "
            "parameter, and takes all else from the attributes, which describe one result only.",
            stacklevel=3,
        )


def expected(result: xr.Dataset, names: Collection[str], **given: Any) -> xr.Dataset:
    """As `predict` for a result, with no warning."""
    settings = _settings(result)
    result = result.set_coords(settings)
    dims = list(dict.fromkeys(dim for name in settings for dim in result[name].dims))
    if not dims:
        return _with_errors(_of_one_job(result, settings, names, given))
    whole: Theory = {}
    texts: dict[tuple[str, str], dict[str, None]] = {}
    solved: dict[str, Theory] = {}
    for index in np.ndindex(*(result.sizes[dim] for dim in dims)):
        at: dict[Hashable, Any] = dict(zip(dims, index, strict=True))
        at |= _without_padding(result.isel(at))
        job = result.isel(at)
        for name, part in _of_one_job(job, settings, names, given, solved).items():
            if name not in job:
                continue
            if name not in whole:
                spare = {dim: 0 for dim in _SAMPLES if dim not in dims}
                like = result[name].isel(spare, missing_dims="ignore", drop=True)
                like = like.expand_dims({d: result[d].values for d in dims if d not in like.dims})
                whole[name] = _filled(like, np.nan)
            own = {dim: at[dim] for dim in whole[name].dims if dim in at}
            whole[name].variable[own] = part.variable
            if _ERROR in part.coords:
                if _ERROR not in whole[name].coords:
                    whole[name].coords[_ERROR] = xr.zeros_like(whole[name].variable)
                whole[name].coords[_ERROR].variable[own] = part[_ERROR].variable
            for key in ("method", "note"):
                texts.setdefault((name, key), {})[part.attrs[key]] = None
    for (name, key), each in texts.items():
        whole[name].attrs[key] = (", " if key == "method" else " ").join(each)
    return _with_errors(whole)


def _without_padding(job: xr.Dataset) -> dict[Hashable, np.ndarray]:
    """Where a job has data, along each dimension that other jobs may have made longer."""

    def filled(dim: Hashable) -> np.ndarray:
        own = [each for each in job.values() if dim in each.dims]
        return sum(each.count(set(each.dims) - {dim}).values for each in own) > 0  # type: ignore[return-value]

    labelled = {dim for each in job.values() for dim in each.dims} & set(job.coords)
    return {dim: np.flatnonzero(filled(dim)) for dim in labelled - set(_SAMPLES)}


def _of_one_job(
    job: xr.Dataset,
    settings: list[str],
    names: Collection[str],
    given: dict[str, Any],
    solved: dict[str, Theory] | None = None,
) -> Theory:
    """``solved`` keeps what earlier jobs of the same Dataset found, if this is one of several."""
    alone, solved = solved is None, {} if solved is None else solved
    model, point = models()[job.attrs["model"]], {name: job[name].item() for name in settings}
    if not all(job.sizes.values()):  # a combination that was never simulated
        return {}
    if cases := _cases(job):
        if point["case"] not in cases:
            raise InputError(f"case: the attributes do not describe '{point['case']}'")
        point = cases[point.pop("case")] | point
    stored = stored_keywords(job.attrs, **point)
    stored |= {k: v for k, v in given.items() if k not in stored or is_function(stored[k])}
    clock = job.coords.get(model.clock)
    key = repr((stored, None if clock is None else clock.values.tolist()))
    if key not in solved:
        whole = job.expand_dims(model.clock) if clock is not None and not clock.dims else job
        wanted = list(names or [*job.data_vars, *(["density"] if alone else [])])
        try:
            solved[key] = model.predict(whole, stored, wanted) if model.predict else {}
        except (KeyError, IndexError) as error:
            raise InputError(f"the theory needs {error} in the Dataset; {_WHOLE_FIRST}") from error
    found = {
        name: _at_the_labels_of(job, name, each)
        for name, each in solved[key].items()
        if name in (names or solved[key]) and (name in job or name in _FURTHER)
    }
    for name in names or model.observed:
        if name in job and name not in found:
            found[name] = unknown(job[name], "No theory is offered for this variable.")
    return found


def _at_the_labels_of(job: xr.Dataset, name: str, theory: xr.DataArray) -> xr.DataArray:
    """The theory for the coordinates that the data have, in their order."""
    dims = [dim for dim in theory.dims if name in job or dim not in _OWN_AXES]
    places = {dim: _places(theory, dim, job) for dim in dims}
    labels = [each for each, values in theory.coords.items() if set(values.dims) & set(dims)]
    chosen = theory.drop_vars(set(labels) - {_ERROR}).isel(places)
    if name not in job:
        return chosen.assign_coords({dim: job[dim].variable for dim in dims if dim in job.coords})
    data = job[name]
    if theory.attrs["method"] != NONE:
        samples = {"replica", "seed", parameters_of(job.attrs["model"]).repeat or "run"}
        # Joining a cloud on a line with others in a plane gives it an axis.
        for dim in set(data.dims) - {*chosen.dims, *samples, "axis"}:
            raise InputError(
                f"{dim}: this dimension is no parameter with a coordinate, so the theory cannot "
                "tell what differs along it; name it after a parameter, or predict each result"
            )
    error = chosen[_ERROR].variable if _ERROR in chosen.coords else None
    return predicted(data, chosen.variable, theory.attrs["method"], theory.attrs["note"], error)


def _places(theory: xr.DataArray, dim: Hashable, job: xr.Dataset) -> xr.Variable:
    if dim not in job.coords or dim not in theory.indexes:
        if theory.sizes[dim] == 1:
            return xr.Variable((), 0)
        raise InputError(f"{dim}: the Dataset has lost this coordinate; {_WHOLE_FIRST}")
    index, labels = theory.indexes[dim], job[dim].values.ravel()
    if labels.dtype.kind == "f" and index.is_monotonic_increasing:  # forgive single precision
        places = index.get_indexer(labels, "nearest", tolerance=1e-6 * abs(labels) + 1e-12)
    else:
        places = index.get_indexer(labels)
    for label in labels[places < 0]:
        raise InputError(f"{dim}: the stored parameters give no {dim} {label}; {_WHOLE_FIRST}")
    return xr.Variable(job[dim].dims, places.reshape(job[dim].shape))


def _with_errors(found: Theory) -> xr.Dataset:
    variables = {}
    for name, each in found.items():
        variables[name] = each.drop_vars(_ERROR, errors="ignore")
        if _ERROR in each.coords:
            error = variables[name].copy(data=each[_ERROR].transpose(*each.dims).values)
            label = f"numerical error of the {each.attrs.get('long_name', name)}"
            variables[f"{name}_error"] = error.assign_attrs(long_name=label)
    return xr.Dataset(variables)


def _filled(like: xr.DataArray, values: Any) -> xr.DataArray:
    if isinstance(values, xr.Variable):
        values = values.set_dims(dict(like.sizes)).values
    like = like.drop_vars(set(_SAMPLES) - set(like.dims), errors="ignore")
    return like.copy(data=np.full(like.shape, values, float))


def predicted(
    like: xr.DataArray, values: ArrayLike, method: str, note: str, error: ArrayLike | None = None
) -> xr.DataArray:
    """``values``, with the labels of the variable ``like`` but no replicas or runs.

    Give their ``error`` if they come from a grid or another numerical approximation.
    """
    one = like.isel(dict.fromkeys(_SAMPLES, 0), missing_dims="ignore", drop=True)
    errors = {} if error is None else {_ERROR: _filled(one, error).variable}
    return _filled(one, values).assign_coords(errors).assign_attrs(method=method, note=note)


def unknown(like: xr.DataArray, reason: str) -> xr.DataArray:
    return predicted(like, np.nan, NONE, reason)


def blank(label: str, units: str = "1", **axes: tuple[ArrayLike, str, str]) -> xr.DataArray:
    """A ``like`` for `predicted` that needs no result. An axis is its values, label and units."""
    coords: Mapping[str, Any] = {
        dim: (dim, np.asarray(values), {"long_name": text, "units": unit})
        for dim, (values, text, unit) in axes.items()
    }
    return xr.DataArray(np.nan, coords, list(axes), attrs={"long_name": label, "units": units})


def options_beyond(given: Parameters, *known: str) -> str:
    """The keywords that are set but not ``known``: a `Scope` for a model that has no parts."""
    fields = type(given).model_fields
    others = [key for key in given.settable() if key not in known]
    return ", ".join(key for key in others if getattr(given, key) != fields[key].default)
