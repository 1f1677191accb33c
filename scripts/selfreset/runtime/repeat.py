"""Runs a stored result again, or takes it further."""

import json
import os
from typing import Any

import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.continuation import CONTINUATIONS, continued
from selfreset.parameters.stored_functions import STORED_FUNCTION
from selfreset.registry import models
from selfreset.runtime.older_results import warn_of_another_sample
from selfreset.storage.netcdf import read_dataset

Result = xr.Dataset | str | os.PathLike[str]

_HOW_TO_RUN = ("threads", "limits", "progress")


def rerun(result: Result, **changes: Any) -> xr.Dataset:
    """Simulate again from the attributes of a result or its file, with any keywords changed.

    With no changes, the same versions and the same kind of CPU, the data are identical. If a
    result of another version comes out differently, a warning says why. An extended result is
    extended again at the same times, unless ``times`` changes. A file does not hold a street
    network or a Python function: pass ``streets``, ``kernel``, ``rule`` or ``force`` again. To go
    on from where a result ends, use `extend`.

    >>> import selfreset as sr
    >>> first = sr.simulate(n=50, rho=21, alpha=1, times=[1.0])
    >>> sr.rerun(first).equals(first)
    True
    """
    result = _opened(result)
    if "streets_checksum" in result.attrs:
        streets = changes.get("streets")
        if getattr(streets, "checksum", None) != result.attrs["streets_checksum"]:
            raise InputError("streets: pass the network that this result was made on")
    again = _run_again(result, changes)
    warn_of_another_sample(result, again, changes)
    return again


def _run_again(result: xr.Dataset, changes: dict[str, Any]) -> xr.Dataset:
    stored, run = _keywords(result), models()[result.attrs["model"]].run
    keywords = stored | changes
    history = [] if "times" in changes else json.loads(result.attrs.get(CONTINUATIONS, "[]"))
    if not history:
        return run(**keywords)

    def up_to(end: float) -> list[float]:
        return [time for time in stored["times"] if time <= end]

    ends = [*(entry["after"] for entry in history), stored["times"][-1]]
    again = run(**keywords | {"times": up_to(ends[0])})
    for entry, end in zip(history, ends[1:], strict=True):
        so_far = keywords | {"times": up_to(entry["after"]), "seed": again.attrs["seed"]}
        again = continued(again, so_far, up_to(end), entry["seed"])
    return again


def extend(result: Result, times: Any, *, seed: int | None = None, **keywords: Any) -> xr.Dataset:
    """Continue a result of `simulate`, or its file, to later ``times``.

    Each replica goes on from its last positions, with the same parameters and new random numbers.
    The ``times`` count from the start of the first run. The result holds the earlier times and
    the later ones, and is statistically the same as one long run.

    Extending the same result twice gives the same data. To get different continuations, give
    each its own ``seed``. ``threads``, ``limits`` and ``progress`` are as in `simulate`. A
    ``kernel``, ``rule`` or ``force`` that was a Python function must be passed again.

    >>> import selfreset as sr
    >>> first = sr.simulate(n=50, rho=21, times=[5, 10], seed=1)
    >>> sr.extend(first, times=[20, 40])["time"].values.tolist()
    [5.0, 10.0, 20.0, 40.0]
    """
    result = _opened(result)
    if result.attrs["model"] != "particles":
        model = models()[result.attrs["model"]].function
        raise InputError(f"only a result of simulate can be extended, and this is one of {model}")
    stored = _keywords(result)
    for key, value in keywords.items():
        was_function = str(stored.get(key)).startswith(STORED_FUNCTION)
        if key not in _HOW_TO_RUN and not (was_function and callable(value)):
            raise InputError(
                f"{key}: an extension keeps the parameters of its result; for others, "
                "simulate from start=result['position'][0]"
            )
    return continued(result, stored | keywords, times, seed)


def _opened(result: Result) -> xr.Dataset:
    dataset = read_dataset(os.fspath(result)) if isinstance(result, str | os.PathLike) else result
    attributes = dataset.attrs if isinstance(dataset, xr.Dataset) else {}
    if attributes.get("model") not in models() or "parameters" not in attributes:
        raise InputError("needs the Dataset of a simulation, or the path of its file")
    if json.loads(attributes.get("swept", "[]")):
        raise InputError("this Dataset holds a whole sweep; open one of its files in data/jobs")
    return dataset


def _keywords(result: xr.Dataset) -> dict[str, Any]:
    seed = {"seed": int(result["seed"])} if "seed" in result.coords else {}
    return json.loads(result.attrs["parameters"]) | seed
