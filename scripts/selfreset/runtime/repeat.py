"""Runs a stored result again, or takes it further."""

import json
import os
import warnings
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.parameters.base import Parameters
from selfreset.parameters.functions import warn_if_changed
from selfreset.parameters.stored_functions import is_function, stored_functions, stored_keywords
from selfreset.registry import models, parameters_of
from selfreset.storage.netcdf import read_dataset
from selfreset.version import __version__

Result = xr.Dataset | str | os.PathLike[str]

# The attribute that lists, as JSON, from which time each continuation went on and with what seed.
CONTINUATIONS = "continuations"
_HOW_TO_RUN = ("threads", "limits", "progress")
_ONLY_KEPT = ("keep_positions", "snapshots")
_ROUNDING = 1e-9


def rerun(result: Result, **changes: Any) -> xr.Dataset:
    """Simulate again from the attributes of a result or its file, with any keywords changed.

    With no changes, the same versions and the same kind of CPU, the data are identical. If they
    come out differently, a warning says why. An extended result is extended again at the same
    times, unless ``times`` changes. A file holds neither a street network nor a function of yours:
    pass ``streets`` and your functions again. To go on from where a result ends, use `extend`.

    >>> import selfreset as sr
    >>> first = sr.simulate(n=50, rho=21, alpha=1, times=[1.0])
    >>> sr.rerun(first).equals(first)
    True
    """
    result = _opened(result)
    model, stored = models()[result.attrs["model"]], _keywords(result)
    if "streets_checksum" in result.attrs:
        stored["streets"] = changes.get("streets")
        if getattr(stored["streets"], "checksum", None) != result.attrs["streets_checksum"]:
            raise InputError("streets: pass the network that this result was made on")
    schema = parameters_of(model.name)
    # A function that is replaced or left out takes its parameters with it.
    own = {name for record in stored_functions(result.attrs) for name in record["parameters"]}
    keywords = schema.without_unused(stored | changes, own - set(changes))
    asked = schema.checked(keywords)
    changed = warn_if_changed(result.attrs, asked.functions)
    same_sample = _sample(asked) == _sample(schema.checked(stored), asked)

    if (history := _history(result)) and "times" in changes:
        history, same_sample = [], False
    for step in (step for step in history if step.get("edited")):
        raise InputError(
            f"this result went on from t = {step['after']:g} with edited positions or functions, "
            "so it cannot be repeated; pass times= for one run from the start, without the edit"
        )
    keywords["seed"] = asked.seed
    ends = [*(step["after"] for step in history), float("inf")]

    def up_to(end: float) -> dict[str, Any]:
        times = {"times": [time for time in stored["times"] if time <= end]} if history else {}
        return keywords | times

    again = model.run(**up_to(ends[0]))
    for step, end in zip(history, ends[1:], strict=True):
        key = step.get("key") if same_sample else None
        again = _extended(again, up_to(step["after"]), up_to(end)["times"], step["seed"], key)
    for name in schema.input_files if same_sample else ():
        if again.attrs.get(f"{name}_checksum") != result.attrs.get(f"{name}_checksum"):
            raise InputError(f"{name}: these are not the {name} that this result was made from")
    changed += [
        function
        for function in asked.functions
        if any(stored.get(name) != value for name, value in function.values.items())
    ]
    if same_sample and all(function.role.observes for function in changed):
        expected = result.drop_vars([each.variable for each in changed], errors="ignore")
        _warn_of_another_sample(expected, again)
    return again


def extend(result: Result, times: Any, *, seed: int | None = None, **keywords: Any) -> xr.Dataset:
    """Continue a result of `simulate`, or its file, to later ``times``.

    Each replica goes on from its last positions, with the same parameters and new random numbers.
    The ``times`` count from the start of the first run. The result holds the earlier times and
    the later ones, and is statistically the same as one long run.

    Extending the same result twice gives the same data. To get different continuations, give
    each its own ``seed``. ``threads``, ``limits`` and ``progress`` are as in `simulate`. Your own
    functions must be passed again. There is a warning if the source of one has changed, but an
    edit to its helpers goes unnoticed.

    >>> import selfreset as sr
    >>> first = sr.simulate(n=50, rho=21, times=[5, 10], seed=1)
    >>> sr.extend(first, times=[20, 40])["time"].values.tolist()
    [5.0, 10.0, 20.0, 40.0]
    """
    result = _opened(result)
    model, stored = models()[result.attrs["model"]], _keywords(result)
    if not model.extend:
        able = " or ".join(each.function for each in models().values() if each.extend)
        raise InputError(
            f"only a result of {able} can be extended, and this is one of {model.function}"
        )
    schema = parameters_of(model.name)
    before, asked = schema.checked(stored), schema.checked(stored | keywords)
    for key in keywords.keys() - _HOW_TO_RUN:
        if _outline(before, key) != _outline(asked, key):
            raise InputError(
                f"{key}: an extension keeps the parameters of its result; for others, "
                "simulate from start=result['position'][0]"
            )
    changed = warn_if_changed(result.attrs, asked.functions)
    edited = any(not function.role.observes for function in changed)
    return _extended(result, stored | keywords, times, seed, edited=edited)


def _extended(
    result: xr.Dataset,
    keywords: dict[str, Any],
    times: Any,
    seed: int | None,
    key: Any = None,
    edited: bool = False,
) -> xr.Dataset:
    extend = models()[result.attrs["model"]].extend
    assert extend
    longer, step = extend(result, keywords, times, seed, key)
    step["edited"] = edited or step.get("edited", False)
    return longer.assign_attrs({CONTINUATIONS: json.dumps([*_history(result), step])})


def _outline(parameters: Parameters, key: str) -> Any:
    """A keyword's value, but not the names that its functions go by."""
    functions = [each.variable for each in parameters.functions if each.key == key]
    return functions or parameters.stored().get(key)


def _sample(parameters: Parameters, like: Parameters | None = None) -> list[Any]:
    """What decides the data of each replica. A stored function has the parameters of ``like``'s."""
    values, moving = parameters.stored(), (like or parameters).functions
    own = [values.get(key) for each in moving if not each.role.observes for key in each.values]
    deciding = {
        key: is_function(value) or value
        for key, value in parameters.seed_keywords().items()
        if key in type(parameters).model_fields and key not in _ONLY_KEPT
    }
    return [parameters.seed, parameters.repeats.start, deciding, own]


def _history(result: xr.Dataset) -> list[dict[str, Any]]:
    return list(json.loads(result.attrs.get(CONTINUATIONS, "[]")))


def _opened(result: Result) -> xr.Dataset:
    dataset = read_dataset(os.fspath(result)) if isinstance(result, str | os.PathLike) else result
    attributes = dataset.attrs if isinstance(dataset, xr.Dataset) else {}
    if "model" not in attributes or "parameters" not in attributes:
        raise InputError("needs the Dataset of a simulation, or the path of its file")
    if attributes["model"] not in models():
        raise InputError(f"the model '{attributes['model']}' is unknown; see sr.load_plugins")
    if json.loads(attributes.get("swept", "[]")):
        raise InputError("this Dataset holds a whole sweep; open one of its files in data/jobs")
    return dataset


def _keywords(result: xr.Dataset) -> dict[str, Any]:
    """The text of ``parameters`` keeps a seed whole, where a classic NetCDF number does not."""
    keywords = stored_keywords(result.attrs)
    if "seed" in keywords:
        return keywords
    if "seed" not in result.coords or result["seed"].dtype.itemsize < 8:
        raise InputError("this file has lost its seed's digits; open the job's file in data/jobs")
    return keywords | {"seed": int(result["seed"])}


def _warn_of_another_sample(stored: xr.Dataset, again: xr.Dataset) -> None:
    """The data themselves are compared, so a result that does repeat gives no warning."""
    made_by = str(stored.attrs.get("selfreset_version", __version__))
    if _agree(stored, again):
        return
    message = (
        "these data differ from those of the result. It was edited, or a function of yours gives "
        "other numbers now, or it was made with other libraries or on another kind of CPU."
        if made_by == __version__
        else f"this gives another sample of the same process: the result was made by selfreset "
        f"{made_by}, and this is {__version__}. Averages agree within "
        f"their errors. For the very same numbers, run it with selfreset {made_by}."
    )
    warnings.warn(message, stacklevel=3)


def _agree(stored: xr.Dataset, again: xr.Dataset) -> bool:
    old, new = xr.align(stored, again, copy=False, exclude=_resized(stored, again))
    return all(
        np.allclose(old[name].transpose(*new[name].dims), new[name], _ROUNDING, _ROUNDING, True)
        for name in old.data_vars
        if name in new and old[name].sizes == new[name].sizes and old[name].dtype.kind in "fiub"
    )


def _resized(stored: xr.Dataset, again: xr.Dataset) -> list[Any]:
    """The dimensions that cannot be aligned, for want of a coordinate."""
    return [dim for dim in stored.dims if dim not in stored.indexes or dim not in again.indexes]
