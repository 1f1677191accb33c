"""The one place that sets numba's options."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from selfreset.runtime.code_cache import CodeCache

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, keep the machine code on disk, and release the GIL."""
    return _cached(function)


def lean(function: Function) -> Function:
    """As `compiled`, for code that makes no array: it then counts no references to any."""
    return _cached(function, _nrt=False)


def inner(function: Function) -> Function:
    """As `lean`, for a function that only compiled code calls. It is kept as part of its caller."""
    return _part(function)


def inlined(function: Function) -> Function:
    """As `inner`, for a helper of a hot loop: it is pasted into each place that calls it."""
    return _part(function, forceinline=True)


def _jit(function: Function, **options: Any) -> Any:
    jit: Any = numba.njit
    return jit(function, error_model="numpy", no_cfunc_wrapper=True, **options)


def _cached(function: Function, **options: bool) -> Function:
    dispatcher = _jit(function, nogil=True, **options)
    dispatcher._cache = CodeCache(function)
    dispatcher.compile = dispatcher._cache.ending_turn(dispatcher.compile)
    return cast(Function, dispatcher)


def _part(function: Function, **options: bool) -> Function:
    """Leaving out the entry point for Python saves a tenth of the time that compiling takes."""
    dispatcher = _jit(function, _nrt=False, no_cpython_wrapper=True, **options)
    # Calling that missing entry point would crash, so Python is given the plain function.
    dispatcher._insert = lambda *_: None
    dispatcher._compile_for_args = lambda *_, **__: function
    return cast(Function, dispatcher)
