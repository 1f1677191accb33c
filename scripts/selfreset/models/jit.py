"""The one place that sets numba's options."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from selfreset.models.code_cache import CodeCache

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, keep the machine code on disk, and release the GIL."""
    return _cached(function)


def lean(function: Function) -> Function:
    """As `compiled`, for code that makes no array: it then counts no references to any."""
    return _cached(function, _nrt=False)


def inlined(function: Function) -> Function:
    """For a helper of a hot loop, which makes no array: it is pasted into each caller."""
    return _jit(function, _nrt=False, forceinline=True)


def _jit(function: Function, **options: bool) -> Function:
    jit: Any = numba.njit
    return cast(Function, jit(function, error_model="numpy", no_cfunc_wrapper=True, **options))


def _cached(function: Function, **options: bool) -> Function:
    dispatcher: Any = _jit(function, nogil=True, **options)
    dispatcher._cache = CodeCache(function)
    return cast(Function, dispatcher)
