"""Lets the engines call a user's function by the address of its machine code.

The engines are thus compiled once for all functions, and a new function costs a moment only.
"""

import inspect
import math
import re
import textwrap
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from types import MethodType
from typing import Any

import numpy as np
from numba import types

from selfreset.errors import InputError
from selfreset.named_code import failure
from selfreset.parameters.contents import Contents, python_function
from selfreset.parameters.functions import Role, UserFunction, stored_name
from selfreset.runtime.jit import inlined, lean
from selfreset.runtime.numba_internals import note_failure
from selfreset.runtime.random.instructions import intrinsic
from selfreset.runtime.user_code import FAILED, user_code

_REAL = types.float64
_RULE = types.UniTuple(_REAL, 2)(_REAL, _REAL, _REAL)
_FORCE = _REAL(_REAL)
_GROUP = _REAL(_REAL[:, :], _REAL[:])
_NEED_THE_AXIS: set[Any] = set()

_CALLER = """
def caller({parameters}):
    try:
{body}
    except Exception:
        note_failure({noted})
        return {no_number}
"""


def function_address(
    function: Callable[..., Any],
    key: str,
    signature: Any,
    body: str,
    arguments: Sequence[str],
    duty: str,
) -> int:
    """The address of machine code that calls a user's function; see `call_by_address`.

    That code has this numba ``signature``, which returns floats, and the parameters a0, a1, ….
    Its source is ``body``, where CALL stands for the function applied to the expressions in
    ``arguments``. It may use ``np``, and ``returns_nothing(CALL)``. If the function raises an
    exception the result is NaN, and its ``failure`` tells why. ``duty`` completes "it must".
    """
    function = wrapped(function, key)
    noted = [*arguments, "0.0", "0.0"][:3] if 0 < len(arguments) <= 3 else ["np.inf"] * 3
    source = _CALLER.format(
        parameters=", ".join(f"a{index}" for index in range(len(signature.args))),
        body=textwrap.indent(textwrap.dedent(body), " " * 8),
        noted=", ".join(noted),
        no_number=", ".join(["np.nan"] * getattr(signature.return_type, "count", 1)),
    )
    caller = _caller(function.bound, source, arguments)
    try:
        code = user_code(caller, function, signature, main=caller.__globals__["function"])
    except Exception as error:  # numba's errors have no common base
        raise InputError(
            f"{function.key}: {function.place} cannot be compiled ({_cause(error)}); it must "
            f"{duty}, and may call math, NumPy and other such functions"
        ) from error
    function.failure = partial(
        _failure, function.place, function.in_python, code.memory, len(arguments)
    )
    return code.address


def call_by_address(signature: Any) -> Any:
    """``f(address, *arguments)`` for compiled code, to call what `function_address` has made."""
    returned, taken = signature.return_type, signature.args
    packed = types.StarArgTuple.from_types(taken)

    def emit(context: Any, builder: Any, _: Any, given: Any) -> Any:
        kind = context.call_conv.get_function_type(returned, taken)
        function = builder.inttoptr(given[0], kind.as_pointer())
        values = [builder.extract_value(given[1], index) for index in range(len(taken))]
        return context.call_conv.call_function(builder, function, returned, taken, values)[1]

    @intrinsic
    def call(typing_context: Any, address: Any, *arguments: Any) -> Any:
        return returned(types.intp, packed), emit

    return call


call_rule, call_force, _call_group_rule = map(call_by_address, (_RULE, _FORCE, _GROUP))


@inlined
def call_group_rule(address: int, positions: np.ndarray, u: np.ndarray) -> bool:
    """Changes ``positions`` (member, axis) in place. False if the function raised an exception."""
    return bool(_call_group_rule(address, positions, u) == 0.0)


def rule_address(rule: Callable[..., Any]) -> int:
    body, duty = "a, b = CALL; return float(a), float(b)", "take (x, y, u) and return two numbers"
    return function_address(rule, "rule", _RULE, body, ["a0", "a1", "a2"], duty)


def force_address(force: Callable[..., Any]) -> int:
    duty = "take a position and return a number"
    return function_address(force, "force", _FORCE, "return float(CALL)", ["a0"], duty)


def group_rule_address(rule: Callable[..., Any], dim: int) -> int:
    body = "returns_nothing(CALL); return 0.0"
    duty = "take (positions, u), change the positions in place and return nothing"
    function = wrapped(rule, "rule")
    address = partial(function_address, function, "rule", _GROUP, body, duty=duty)
    content = tuple(Contents(function.code, function.module).key)
    if dim > 1 or content in _NEED_THE_AXIS:
        return address(["a0", "a1"])
    with suppress(InputError):  # a rule for the line may do without the axis
        return address(["a0[:, 0]", "a1"])
    found = address(["a0", "a1"])
    _NEED_THE_AXIS.add(content)  # since failing to compile costs time and memory in each call
    return found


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


def _caller(bound: "partial[Any]", source: str, arguments: Sequence[str]) -> Any:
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
    space |= {"function": function, "np": np, "__name__": "caller"}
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


@lean
def _fill_in_forces(address: int, values: np.ndarray) -> None:
    for index in range(len(values)):
        values[index] = call_force(address, values[index])
