"""Compiles a user's function and its helpers as they are now, once for each distinct content.

numba builds the globals of a function into its machine code, and never frees that code. So we
compile copies, and find them again by all that they read. Floats stay out of both: the code loads
them from a small array, and a scan over a parameter then compiles only once.
"""

import threading
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import FunctionType
from typing import Any
from weakref import WeakSet

import numba
import numpy as np

from selfreset.parameters.contents import Contents, compile_options, is_vectorized, python_function
from selfreset.parameters.functions import UserFunction
from selfreset.runtime.numba_internals import address_of, compiler_that_loads

# The array starts with whether a call has failed, and the three arguments of that call.
FAILED, _FIRST_NUMBER = 0, 4
# These would hide a function from the checks of its indices, or from the loading of its floats.
_DROPPED_OPTIONS = ("parallel", "inline", "nopython", "forceobj", "looplift")
_OLD_HELPER = (
    "has a helper that is not marked with numba.njit, and is used as numba first compiled it; "
    "restart Python if you have changed a value that it reads"
)
_WHOLE_POWER = (
    "takes a power of a whole number, which compiled code gets wrong if the exponent is negative "
    "or the result is above 9e18; write float(n) ** k, unless the result is an index"
)


@dataclass
class Code:
    memory: np.ndarray
    objects: list[Any]  # whose ids are in its key
    function: Any = None
    address: int = 0
    whole_powers: list[Any] = field(default_factory=list)  # where it takes one
    users: WeakSet[UserFunction] = field(default_factory=WeakSet)  # who relies on the memory


_KNOWN: dict[Any, list[Code]] = {}
_LOCK = threading.RLock()


def user_code(function: Any, user: UserFunction, signature: Any = None, main: Any = None) -> Code:
    """It holds the present values for as long as ``user`` lives.

    With a ``signature`` it is compiled at once, and has an address. ``main`` is the function that
    the user named.
    """

    def untouched(helper: Any) -> Any:
        return (
            None if helper is function or helper is main or hasattr(helper, "py_func") else helper
        )

    # Whole numbers are best made floats, since numba's integers overflow and have no negative
    # powers. An index must stay whole, though, and a helper may be known to numba by `overload`.
    copy = partial(Contents, function, user.module)
    ways = (
        [partial(copy, floats=True), copy, partial(copy, keep=untouched)] if signature else [copy]
    )
    with _LOCK:
        code, way = _found(ways, signature) or _first_to_compile(ways, signature, main)
        code.memory[FAILED] = 0
        code.users.add(user)
    has_class = any(type(each).__name__ == "JitClassType" for each in code.objects)
    if way in ways[2:] or has_class:
        warnings.warn(f"{user.key}: {user.place} {_OLD_HELPER}", stacklevel=2)
    if code.whole_powers:
        warnings.warn(f"{user.key}: {user.place} {_WHOLE_POWER}", stacklevel=2)
    return code


def refreshed(function: UserFunction) -> Callable[..., Any]:
    """To call from Python: what numba had compiled is compiled anew, and the rest is not."""
    if not function.contents.uses_numba:
        return function.bound

    def compiled_anew(helper: Any) -> Any:
        is_compiled = hasattr(helper, "py_func") or is_vectorized(helper)
        return user_code(helper, function).function if is_compiled else None

    return Contents(function.bound, function.module, keep=compiled_anew).copy


Way = Callable[..., Contents]


def _found(ways: Sequence[Way], signature: Any) -> tuple[Code, Way] | None:
    """Code that holds these numbers already, or else that nobody relies on."""
    for way in ways:
        contents = way()
        if known := _KNOWN.get((*contents.key, signature)):
            numbers = list(contents.numbers.values())
            same = (c for c in known if np.array_equal(c.memory[_FIRST_NUMBER:], numbers, True))
            if code := next(same, None) or next((c for c in known if not c.users), None):
                code.memory[_FIRST_NUMBER:] = numbers
                return code, way
    return None


def _first_to_compile(ways: Sequence[Way], signature: Any, main: Any) -> tuple[Code, Way]:
    errors: dict[Any, Exception] = {}
    for way in ways:
        contents = way()
        if (key := (*contents.key, signature)) not in errors:
            try:
                code = _compile(contents, way, signature, main)
            except Exception as error:  # numba's errors have no common base
                errors[key] = error
            else:
                _KNOWN.setdefault(key, []).append(code)
                return code, way
    raise errors[(*ways[:2][-1]().key, signature)]  # that of the function as it is written


def _compile(contents: Contents, way: Way, signature: Any, main: Any) -> Code:
    memory = np.array([*[0.0] * _FIRST_NUMBER, *contents.numbers.values()])
    code, start, restricted = Code(memory, contents.objects), memory.ctypes.data, []
    places = {key: start + 8 * index for index, key in enumerate(contents.numbers, _FIRST_NUMBER)}

    def jitted(given: Any, copy: FunctionType) -> Any:
        if is_vectorized(given):
            return numba.vectorize(copy)
        options, signatures = compile_options(given)
        options = {key: options[key] for key in options if key not in _DROPPED_OPTIONS}
        if given is main or isinstance(given, FunctionType):
            options.setdefault("error_model", "numpy")
        own = {name: place for (of, name), place in places.items() if of is python_function(given)}
        compiler = compiler_that_loads(own, start + 8 * FAILED, code.whole_powers)
        jit: Any = numba.njit
        options |= {"boundscheck": True, "pipeline_class": compiler}
        dispatcher = jit(_without_keyword_only(copy), **options)
        restricted.append((dispatcher, signatures))
        return dispatcher

    code.function = way(jitted, freeze=True).copy
    for dispatcher, signatures in reversed(restricted):
        for each in signatures:
            dispatcher.compile(each)
        if signatures:
            dispatcher.disable_compile()
    if signature is not None:
        code.address = address_of(code.function, signature)
    return code


def _without_keyword_only(function: FunctionType) -> FunctionType:
    """Compiled code cannot pass such arguments by name, so they become ordinary ones."""
    code, named = function.__code__, function.__kwdefaults__ or {}
    if code.co_kwonlyargcount:
        count = code.co_argcount + code.co_kwonlyargcount
        added = map(named.get, code.co_varnames[code.co_argcount : count])
        function.__defaults__ = (*(function.__defaults__ or ()), *added)
        function.__code__ = code.replace(co_argcount=count, co_kwonlyargcount=0)
        function.__kwdefaults__ = None
    return function
