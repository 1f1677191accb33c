"""Runs a stored result again."""

import json
from typing import Any

import xarray as xr

from selfreset.catalog import models
from selfreset.errors import InputError


def rerun(result: xr.Dataset, **changes: Any) -> xr.Dataset:
    """Simulate again from the attributes of ``result``, with any keywords changed.

    With no changes, the same versions and the same kind of CPU, the data are identical. A file
    does not hold a street network or a Python function: pass ``streets`` or ``kernel`` again.

    >>> import selfreset as sr
    >>> first = sr.simulate(n=50, rho=21, alpha=1, times=[1.0])
    >>> sr.rerun(first).equals(first)
    True
    """
    if not isinstance(result, xr.Dataset) or result.attrs.get("model") not in models():
        raise InputError("needs the Dataset of a simulation; open a file with xarray.load_dataset")
    if json.loads(result.attrs.get("swept", "[]")):
        raise InputError("this Dataset holds a whole sweep; open one of its files in data/jobs")
    if "streets_checksum" in result.attrs:
        streets = changes.get("streets")
        if getattr(streets, "checksum", None) != result.attrs["streets_checksum"]:
            raise InputError("streets: pass the network that this result was made on")
    stored = json.loads(result.attrs["parameters"])
    seed = {"seed": int(result["seed"])} if "seed" in result.coords else {}
    return models()[result.attrs["model"]].run(**(stored | seed | changes))
