"""Lets the engines call a user's rule or force by the address of its machine code.

The engines are thus compiled once for all functions, and a new function costs a moment only.
"""

import inspect
import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import MethodType
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from selfreset.errors import InputError
from selfreset.named_code import failure
from selfreset.parameters.contents import Contents, python_function
from selfreset.parameters.functions import Role, UserFunction, stored_name
from selfreset.runtime.jit import lean
from selfreset.runtime.numba_internals import note_failure
from selfreset.runtime.random.instructions import intrinsic
from selfreset.runtime.user_code import FAILED, user_code

_REAL, _PAIR = types.float64, types.UniTuple(types.float64, 2)
_GROUP = _REAL(types.float64[:, :], types.float64[:])

# What the engines call. CALL is the user's function with its parameters. If that raises an
# exception the result is NaN, which the engines find and report.
_CALLER = """
def caller({arguments}):
    try:
        {body}
    except Exception:
        note_failure({noted})
        return {no_number}
"""


def rule_address(rule: Callable[..., Any]) -> int:
    body = "a, b = CALL; return float(a), float(b)"
    source = _CALLER.format(arguments="x, y, u", body=body, noted="x, y, u", no_number="nan, nan")
    signature, duty = _PAIR(_REAL, _REAL, _REAL), "take (x, y, u) and return two numbers"
    return _address(wrapped(rule, "rule"), source, ["x", "y", "u"], signature, duty)


def force_address(force: Callable[..., Any]) -> int:
    body = "return float(CALL)"
    source = _CALLER.format(arguments="x", body=body, noted="x, 0.0, 0.0", no_number="nan")
    duty = "take a position and return a number"
    return _address(wrapped(force, "force"), source, ["x"], _REAL(_REAL), duty)


def group_rule_address(rule: Callable[..., Any], dim: int) -> int:
    body = "returns_nothing(CALL); return 0.0"
    source = _CALLER.format(arguments="p, u", body=body, noted="inf, inf, inf", no_number="nan")
    duty = "take (positions, u), change the positions in place and return nothing"
    address = partial(_address, wrapped(rule, "rule"), source, signature=_GROUP, duty=duty)
    if dim == 1:  # a rule for the line may do without the axis; one for any dimension need not
        with suppress(InputError):
            return address(["p[:, 0]", "u"])
    return address(["p", "u"])


def force_values(force: Callable[..., Any], positions: np.ndarray) -> np.ndarray:
    """The force as the engines see it: NaN where it raises an exception."""
    function = wrapped(force, "force")
    values = np.array(positions, dtype=float, order="C")
    _fill_in_forces(force_address(function), values.reshape(-1))
    force_address(function)  # forgets the failures, which were not those of a particle
    return values


def compiled_function(function: UserFunction) -> Callable[[float], float]:
    """The machine code of a function of one number, to call from Python."""
    address = force_address(function)

    def value_at(x: float) -> float:
        _fill_in_forces(address, value := np.array([x], dtype=float))
        return float(value[0])

    return value_at


def wrapped(function: Callable[..., Any], key: str) -> UserFunction:
    if isinstance(function, UserFunction):
        return function
    return UserFunction(key, stored_name(function), function, Role(()))


def _address(
    function: UserFunction, source: str, arguments: list[str], signature: Any, duty: str
) -> int:
    caller = _caller(function.bound, source, arguments)
    contents = Contents(caller, function.module)
    try:
        code = user_code(contents, function, signature, main=caller.__globals__["function"])
    except Exception as error:  # numba's errors have no common base
        raise InputError(
            f"{function.key}: {function.place} cannot be compiled ({_cause(error)}); it must "
            f"{duty}, and may call math, NumPy and other such functions"
        ) from error
    function.failure = partial(
        _failure, function.place, function.in_python, code.memory, len(arguments)
    )
    return code.address


def _caller(bound: "partial[Any]", source: str, arguments: list[str]) -> Any:
    """The parameters become its globals, so that other values need no other machine code."""
    function: Any = bound
    leading, values = tuple[Any, ...](), dict[str, Any]()
    while isinstance(function, partial):
        leading, values = (*function.args, *leading), function.keywords | values
        function = function.func
    if isinstance(function, MethodType):
        function, leading = function.__func__, (function.__self__, *leading)
    if plain := python_function(function):
        signature = inspect.signature(plain, follow_wrapped=False)
        rest = list(signature.parameters.values())[len(leading) + len(arguments) :]
        values = {
            each.name: each.default for each in rest if each.default is not each.empty
        } | values
    space = {f"leading_{index}": value for index, value in enumerate(leading)}
    listed = [*space, *arguments, *(f"{name}=value_of_{name}" for name in values)]
    space |= {f"value_of_{name}": value for name, value in values.items()}
    space |= {"function": function, "nan": math.nan, "inf": math.inf, "__name__": "caller"}
    space |= {"note_failure": note_failure, "returns_nothing": _returns_nothing}
    exec(source.replace("CALL", f"function({', '.join(listed)})"), space)
    return space["caller"]


def _cause(error: Exception) -> str:
    """The first line of numba's long report that says something, and the place that it names."""
    report = re.sub(r"\x1b\[\d+m", "", str(error))
    lines = map(str.strip, report.splitlines())
    cause = next((line for line in lines if line and not line.startswith("Failed in")), "")
    if re.search(r"name '(function|leading_\d+)'", cause):
        return "it is no plain function"
    if "_returns_nothing" in report:
        return "it returns something"
    cause = cause.partition(": Cannot determine")[0][:120].rstrip(".:") or type(error).__name__
    place = re.search(r'File "([^"<]+)", line (\d+)', report)
    return f"{place[1]}, line {place[2]}: {cause}" if place else cause


def _failure(place: str, function: Callable[..., Any], memory: np.ndarray, count: int) -> str:
    """Machine code cannot say what it raised, so Python repeats the call."""
    if not memory[FAILED]:
        return ""
    arguments = memory[FAILED + 1 :][:count].tolist()
    if all(map(math.isfinite, arguments)):
        try:
            function(*arguments)
        except Exception as error:
            listed = ", ".join(f"{each:.4g}" for each in arguments)
            return f"{place} gives no number for ({listed}): {failure(error)}"
    return f"{place} raises an exception, and so gives no number"


@intrinsic
def _returns_nothing(typing_context: Any, value: Any) -> Any:
    if value != types.none:
        return None
    return types.none(value), lambda context, *_: context.get_dummy_value()


def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address, *numbers = arguments
    returned, taken = signature.return_type, signature.args[1:]
    kind = context.call_conv.get_function_type(returned, taken)
    function = builder.inttoptr(address, kind.as_pointer())
    return context.call_conv.call_function(builder, function, returned, taken, numbers)[1]


@intrinsic
def call_rule(typing_context: Any, address: Any, x: Any, y: Any, u: Any) -> Any:
    return _PAIR(types.intp, _REAL, _REAL, _REAL), _call


@intrinsic
def call_force(typing_context: Any, address: Any, x: Any) -> Any:
    return _REAL(types.intp, _REAL), _call


@intrinsic
def call_group_rule(typing_context: Any, address: Any, positions: Any, u: Any) -> Any:
    """Changes ``positions`` (member, axis) in place. False if the function raised an exception."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = _call(context, builder, _REAL(*signature.args), arguments)
        return builder.fcmp_ordered("==", value, ir.Constant(value.type, 0.0))

    return types.boolean(types.intp, *_GROUP.args), emit


@lean
def _fill_in_forces(address: int, values: np.ndarray) -> None:
    for index in range(len(values)):
        values[index] = call_force(address, values[index])
