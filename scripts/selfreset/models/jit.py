"""The one place that sets numba's options."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, keep the machine code on disk, and release the GIL."""
    return cast(Function, numba.njit(function, cache=True, nogil=True, error_model="numpy"))


def lean(function: Function) -> Function:
    """As `compiled`, for code that makes no array: it then counts no references to any."""
    options = {"cache": True, "nogil": True, "error_model": "numpy", "_nrt": False}
    return cast(Function, numba.njit(function, **options))


def inlined(function: Function) -> Function:
    """As `lean`, for a helper of a hot loop: it is pasted into each caller."""
    options = {"error_model": "numpy", "_nrt": False, "forceinline": True}
    return cast(Function, numba.njit(function, **options))
