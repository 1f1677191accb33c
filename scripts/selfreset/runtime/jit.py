"""The one place that sets numba's options."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from selfreset.errors import InputError
from selfreset.runtime import numba_internals as internals
from selfreset.sources.hashing import short_hash
from selfreset.sources.ours import is_ours, our_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_SPECIALISED: dict[str, Any] = {}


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


def addressed(function: Function) -> Function:
    """As `lean`, for a function of ours that compiled code calls by its address."""
    dispatcher = _inner(function)
    if _may_be_kept(function):
        internals.keep_on_disk(dispatcher)
    return dispatcher


def specialised(function: Function, *choices: Any) -> Function:
    """As `addressed`, for a closure of ours. The same ``choices`` give the same function.

    They must decide all that it encloses, and are whole numbers, words or our compiled functions.
    """
    names = [
        (each.__module__, each.__qualname__, our_digest(each.__module__))
        if callable(each)
        else each
        for each in choices
    ]
    # The name tells the variants apart, both on disk and among the symbols of the machine code.
    function.__qualname__ += f"_{short_hash(repr([function.__module__, *names]))}"
    if (name := function.__qualname__) not in _SPECIALISED:
        _SPECIALISED[name] = _inner(function)
        internals.keep_on_disk(_SPECIALISED[name])
    return cast(Function, _SPECIALISED[name])


def _may_be_kept(function: Callable[..., Any]) -> bool:
    """No hash of files covers what a closure encloses, or what a user's function reads."""
    return is_ours(function.__module__ or "") and not function.__closure__


def _jit(function: Function, **options: Any) -> Any:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        raise InputError("the engines only run compiled; unset NUMBA_DISABLE_JIT")
    jit: Any = numba.njit
    return jit(function, error_model="numpy", **internals.NO_ENTRY_FOR_C, **options)


def _cached(function: Function, **options: bool) -> Function:
    dispatcher = _jit(function, nogil=True, **options)
    if _may_be_kept(function):
        internals.keep_on_disk(dispatcher)
    return cast(Function, dispatcher)


def _inner(function: Function, **options: bool) -> Function:
    """Leaving out the entry point for Python saves a tenth of the time that compiling takes."""
    options |= internals.NO_REFERENCE_COUNTS | internals.NO_ENTRY_FOR_PYTHON
    dispatcher = _jit(function, **options)
    internals.leave_plain_for_python(dispatcher)
    return cast(Function, dispatcher)
