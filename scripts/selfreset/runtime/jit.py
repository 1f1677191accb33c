"""The one place that sets numba's options."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from selfreset.runtime import numba_internals as internals
from selfreset.sources.ours import is_ours

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, and release the GIL. selfreset keeps its own machine code on disk."""
    return _cached(function)


def lean(function: Function) -> Function:
    """As `compiled`, for code that makes no array: it then counts no references to any."""
    return _cached(function, **internals.NO_REFERENCE_COUNTS)


def inner(function: Function) -> Function:
    """As `lean`, for a function that only compiled code calls. It is kept as part of its caller."""
    return _inner(function)


def inlined(function: Function) -> Function:
    """As `inner`, for a helper of a hot loop: it is pasted into each place that calls it."""
    return _inner(function, forceinline=True)


def _jit(function: Function, **options: Any) -> Any:
    jit: Any = numba.njit
    return jit(function, error_model="numpy", **internals.NO_ENTRY_FOR_C, **options)


def _cached(function: Function, **options: bool) -> Function:
    dispatcher = _jit(function, nogil=True, **options)
    # No hash of files covers what a function inside another takes from it, or what a user's reads.
    if is_ours(function.__module__ or "") and not function.__closure__:
        internals.keep_on_disk(dispatcher)
    return cast(Function, dispatcher)


def _inner(function: Function, **options: bool) -> Function:
    """Leaving out the entry point for Python saves a tenth of the time that compiling takes."""
    options |= internals.NO_REFERENCE_COUNTS | internals.NO_ENTRY_FOR_PYTHON
    dispatcher = _jit(function, **options)
    internals.leave_plain_for_python(dispatcher)
    return cast(Function, dispatcher)
