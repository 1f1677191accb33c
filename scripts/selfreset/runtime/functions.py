"""Compiles a user's rule or force, and lets the engines call it by its address.

The engines are thus compiled once for all functions, and a new function costs a moment only.
"""

import inspect
import math
import re
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types

from selfreset.errors import InputError
from selfreset.runtime.random.instructions import intrinsic

_REAL, _PAIR = types.float64, types.UniTuple(types.float64, 2)
_ALIVE: list[Any] = []  # an address does not keep its code from being collected


def rule_address(rule: Callable[..., Any]) -> int:
    inner = _jitted(rule)

    def in_floats(x: float, y: float, u: float) -> tuple[float, float]:
        first, second = inner(x, y, u)
        return float(first), float(second)

    signature = _PAIR(_REAL, _REAL, _REAL)
    return _address(in_floats, signature, "rule", "(x, y, u) and return two numbers")


def force_address(force: Callable[..., Any]) -> int:
    inner = _jitted(force)
    return _address(
        lambda x: float(inner(x)), _REAL(_REAL), "force", "a position and return a number"
    )


def _jitted(function: Callable[..., Any]) -> Any:
    """Afresh for every run, since numba freezes the global values that a function reads."""
    function = getattr(function, "py_func", function)
    jit: Any = numba.njit
    return jit(function, error_model="numpy") if inspect.isfunction(function) else function


def _address(function: Callable[..., Any], signature: Any, key: str, duty: str) -> int:
    try:
        code = _jitted(function).get_compile_result(signature)
    except Exception as error:  # numba's errors have no common base
        raise InputError(
            f"{key}: the function cannot be compiled ({_cause(error)}); it must take {duty}, "
            "and may call math, NumPy and functions marked with numba.njit"
        ) from error
    _ALIVE.append(code)
    return int(code.library.get_pointer_to_function(code.fndesc.llvm_func_name))


def _cause(error: Exception) -> str:
    """The first line of numba's long report that says something."""
    lines = map(str.strip, re.sub(r"\x1b\[\d+m", "", str(error)).splitlines())
    cause = next((line for line in lines if line and not line.startswith("Failed in")), "")
    if "'inner'" in cause:
        return "it is no plain function"
    return cause.partition(": Cannot determine")[0][:120].rstrip(".:") or type(error).__name__


def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """A function that raises an exception gives NaN, which the engines find and report."""
    address, *numbers = arguments
    returned, taken = signature.return_type, signature.args[1:]
    kind = context.call_conv.get_function_type(returned, taken)
    function = builder.inttoptr(address, kind.as_pointer())
    status, value = context.call_conv.call_function(builder, function, returned, taken, numbers)
    no_number = ir.Constant(value.type, math.nan if returned == _REAL else [math.nan] * 2)
    return builder.select(status.is_error, no_number, value)


@intrinsic
def call_rule(typing_context: Any, address: Any, x: Any, y: Any, u: Any) -> Any:
    return _PAIR(types.intp, _REAL, _REAL, _REAL), _call


@intrinsic
def call_force(typing_context: Any, address: Any, x: Any) -> Any:
    return _REAL(types.intp, _REAL), _call
