"""Compiles a user's function and its helpers as they are now, once for each distinct content.

numba builds the globals of a function into its machine code, and never frees that code. So we
compile copies, and find them again by a hash of all that they read. Floats stay out of both: the
code loads them from a small array, and a scan over a parameter then compiles only once.
"""

import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any
from weakref import WeakSet

import numba
import numpy as np

from selfreset.parameters.contents import Contents, compile_options, is_compiled, python_function
from selfreset.parameters.functions import UserFunction
from selfreset.runtime.numba_internals import address_of, compiler_that_loads

# The array starts with whether a call has failed, and the three arguments of that call.
FAILED, _FIRST_NUMBER = 0, 4
# These would hide a function from the checks of its indices, or from the loading of its floats.
_DROPPED_OPTIONS = ("parallel", "inline", "nopython", "forceobj", "looplift")


@dataclass
class Code:
    memory: np.ndarray
    function: Any = None
    address: int = 0
    users: WeakSet[UserFunction] = field(default_factory=WeakSet)  # who relies on the memory


_KNOWN: dict[Any, list[Code]] = {}
_LOCK = threading.RLock()


def user_code(
    contents: Contents, user: UserFunction, signature: Any = None, main: Any = None
) -> Code:
    """It holds the present values for as long as ``user`` lives.

    With a ``signature`` it is compiled at once, and has an address. ``main`` is the function that
    the user named.
    """
    numbers = np.array(list(contents.numbers.values()))
    with _LOCK:
        known = _KNOWN.setdefault((contents.digest_without_numbers, signature), [])
        same = (
            code for code in known if np.array_equal(code.memory[_FIRST_NUMBER:], numbers, True)
        )
        code = next(same, None) or next((code for code in known if not code.users), None)
        if code is None:
            known.append(code := _compile(contents, signature, main))
        code.memory[FAILED], code.memory[_FIRST_NUMBER:] = 0, numbers
        code.users.add(user)
        return code


def refreshed(function: UserFunction) -> Callable[..., Any]:
    """To call from Python: what numba had compiled is compiled anew, and the rest is not."""
    if not function.contents.uses_numba:
        return function.bound

    def compiled_anew(helper: Any) -> Any:
        if not hasattr(helper, "py_func"):
            return None
        return user_code(Contents(helper, function.module), function).function

    def vectorized(given: Any, plain: FunctionType) -> Any:
        return np.vectorize(plain) if is_compiled(given) else plain

    return function.contents.copy(vectorized, keep=compiled_anew)


def _compile(contents: Contents, signature: Any, main: Any) -> Code:
    try:
        return _compile_copies(contents, signature, main, lambda _: None)
    except Exception as error:
        if signature is None:
            raise

        def untouched(helper: Any) -> Any:
            is_ours = helper is contents.root
            return None if is_ours or helper is main or hasattr(helper, "py_func") else helper

        try:  # a helper may be known to numba in another way, such as by `overload`
            code = _compile_copies(contents, signature, main, untouched)
        except Exception:
            raise error from None
    warnings.warn(
        "a helper that is not marked with numba.njit is used as numba first compiled it; "
        "restart Python if you have changed a value that it reads",
        stacklevel=2,
    )
    return code


def _compile_copies(
    contents: Contents, signature: Any, main: Any, keep: Callable[[Any], Any]
) -> Code:
    code = Code(np.zeros(_FIRST_NUMBER + len(contents.numbers)))
    start = code.memory.ctypes.data
    places = {key: start + 8 * index for index, key in enumerate(contents.numbers, _FIRST_NUMBER)}
    restricted = []

    def jitted(given: Any, copy: FunctionType) -> Any:
        options, signatures = compile_options(given)
        options = {key: options[key] for key in options if key not in _DROPPED_OPTIONS}
        if given is main or not is_compiled(given):
            options.setdefault("error_model", "numpy")
        own = {name: place for (of, name), place in places.items() if of is python_function(given)}
        compiler = compiler_that_loads(own, start + 8 * FAILED)
        jit: Any = numba.njit
        options |= {"boundscheck": True, "pipeline_class": compiler}
        dispatcher = jit(_without_keyword_only(copy), **options)
        restricted.append((dispatcher, signatures))
        return dispatcher

    code.function = contents.copy(jitted, keep)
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
