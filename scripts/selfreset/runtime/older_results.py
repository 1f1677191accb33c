"""Says why a result does not come out the same when it is run again."""

import json
import re
import warnings
from typing import Any

import numpy as np
import xarray as xr

from selfreset.version import __version__

_ROUNDING = 1e-9


def warn_of_another_sample(stored: xr.Dataset, again: xr.Dataset) -> None:
    """The data themselves are compared, so a result that does repeat gives no warning."""
    made_by = str(stored.attrs.get("selfreset_version", __version__))
    if _agree(stored, again):
        return
    message = (
        "these data differ from those of the result. It was edited, or a function of yours gives "
        "other numbers now, or it was made with other libraries or on another kind of CPU."
        if made_by == __version__
        else f"this gives another sample of the same process: the result was made by selfreset "
        f"{made_by}, and this is {__version__}. {_reason(stored, made_by)} Averages agree within "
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


def _reason(stored: xr.Dataset, made_by: str) -> str:
    keywords = json.loads(stored.attrs["parameters"])
    release = tuple(map(int, re.findall(r"\d+", made_by)[:2]))
    tuned = keywords.get("engine", "tuned") == "tuned" and not keywords.get("trajectories")
    if release < (1, 2) and stored.attrs["model"] in ("particles", "search") and tuned:
        return "Since 1.2 the engine uses the random numbers of a seed in another, faster order."
    if release < (1, 1) and stored.attrs["model"] == "particles" and keywords.get("start"):
        return "Since 1.1 a start with irregular points has random numbers of its own."
    return "A seed fixes the random numbers only for the same versions of selfreset and NumPy."
