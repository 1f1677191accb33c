"""Compiles a user's rule or force, and lets the engines call it by its address.

The engines are thus compiled once for all functions, and a new function costs a moment only.
"""

import inspect
import re
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types

from selfreset.errors import InputError
from selfreset.models.random.instructions import intrinsic

_REAL, _PAIR = types.float64, types.UniTuple(types.float64, 2)
_NAN = float("nan")
_ALIVE: list[Any] = []  # an address does not keep its code from being collected


def rule_address(rule: Callable[..., Any]) -> int:
    inner = _jitted(rule)

    def guarded(x: float, y: float, u: float) -> tuple[float, float]:
        try:
            first, second = inner(x, y, u)
        except Exception:  # the engines find the NaN, and report it
            return _NAN, _NAN
        return float(first), float(second)

    return _address(guarded, _PAIR(_REAL, _REAL, _REAL), "rule", "(x, y, u) and return two numbers")


def force_address(force: Callable[..., Any]) -> int:
    inner = _jitted(force)

    def guarded(x: float) -> float:
        try:
            value = inner(x)
        except Exception:
            return _NAN
        return float(value)

    return _address(guarded, _REAL(_REAL), "force", "a position and return a number")


def _jitted(function: Callable[..., Any]) -> Any:
    """Afresh for every run, since numba freezes the global values that a function reads."""
    function = getattr(function, "py_func", function)
    jit: Any = numba.njit
    return jit(function, error_model="numpy") if inspect.isfunction(function) else function


def _address(guarded: Callable[..., Any], signature: Any, key: str, duty: str) -> int:
    try:
        code = numba.cfunc(signature, error_model="numpy")(guarded)
    except Exception as error:  # numba's errors have no common base
        raise InputError(
            f"{key}: the function cannot be compiled ({_cause(error)}); it must take {duty}, "
            "and may call math, NumPy and functions marked with numba.njit"
        ) from error
    _ALIVE.append(code)
    return int(code.address)


def _cause(error: Exception) -> str:
    """The first line of numba's long report that says something."""
    lines = map(str.strip, re.sub(r"\x1b\[\d+m", "", str(error)).splitlines())
    cause = next((line for line in lines if line and not line.startswith("Failed in")), "")
    if "'inner'" in cause:
        return "it is no plain function"
    return cause.partition(": Cannot determine")[0][:120].rstrip(".:") or type(error).__name__


def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address, *numbers = arguments
    returned = context.get_value_type(signature.return_type)
    kind = ir.FunctionType(returned, [number.type for number in numbers])
    return builder.call(builder.inttoptr(address, kind.as_pointer()), numbers)


@intrinsic
def call_rule(typing_context: Any, address: Any, x: Any, y: Any, u: Any) -> Any:
    return _PAIR(types.intp, _REAL, _REAL, _REAL), _call


@intrinsic
def call_force(typing_context: Any, address: Any, x: Any) -> Any:
    return _REAL(types.intp, _REAL), _call
