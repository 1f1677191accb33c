"""Calls the functions of ``observe`` during a run, and makes variables of what they return."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from selfreset.errors import InputError
from selfreset.named_code import failure
from selfreset.parameters.functions import UserFunction
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled
from selfreset.runtime.user_code import refreshed


class Observers:
    """The size of a value is not known beforehand, so values go into the logs of the run."""

    def __init__(
        self, functions: Sequence[UserFunction] | None, run: RunState, parameters: Any = None
    ) -> None:
        """``parameters`` give the limit on memory, and the numbers of replicas and times."""
        self._functions, self._run, self._parameters = functions or [], run, parameters
        self._calls = [refreshed(function) for function in self._functions]
        self._shapes: dict[int, tuple[int, ...]] = {}

    def observe(self, snapshots: np.ndarray, first_replica: int, first_time: int) -> None:
        """``snapshots`` are by replica, time, particle and axis."""
        frames = snapshots[..., 0] if snapshots.shape[3] == 1 else snapshots
        for index in range(len(self._functions)):
            values = np.array([[self._value(index, frame) for frame in row] for row in frames])
            log = np.empty(1, [("corner", int, 3), ("values", float, values.shape)])
            log[0] = (index, first_replica, first_time), values
            self._run.logs.append(log)

    def _value(self, index: int, positions: np.ndarray) -> np.ndarray:
        function = self._functions[index]
        blame = f"{function.key}: {function.place}"
        try:
            returned = self._calls[index](positions.copy())
        except Exception as error:
            raise InputError(f"{blame} fails: {failure(error)}") from error
        try:
            value = np.ma.asanyarray(returned).astype(float, casting="same_kind").filled(np.nan)
        except (TypeError, ValueError):
            found = " ".join(repr(returned).split())
            problem = f"must return a real number or an array of them, and returns {found:.60}"
            raise InputError(f"{blame} {problem}") from None
        self._check_shape(index, value.shape)
        return np.asarray(value)

    def _check_shape(self, index: int, shape: tuple[int, ...]) -> None:
        function = self._functions[index]
        if index not in self._shapes:
            self._check_size(function, [*self._shapes.values(), shape])
        if (first := self._shapes.setdefault(index, shape)) != shape:
            raise InputError(
                f"{function.key}: {function.place} returns the shapes {first} and {shape}; "
                "it must always return the same, so fill up with NaN"
            )

    def _check_size(self, function: UserFunction, shapes: list[tuple[int, ...]]) -> None:
        if not (parameters := self._parameters):
            return
        # Each value is held twice: in the log, and in the result.
        size = 2 * 8 * len(parameters.repeats) * len(parameters.times) * sum(map(math.prod, shapes))
        cost = parameters.cost()
        try:
            parameters.limits.enforce(cost._replace(bytes=cost.bytes + size))
        except InputError as error:
            returned = f"{function.place} returns {math.prod(shapes[-1]):,} numbers at each time"
            raise InputError(f"{function.key}: {returned}, so this simulation {error}") from None

    def take_variables(self, replicas: int, times: int) -> dict[str, tuple[Any, ...]]:
        """Takes its own entries out of the run's logs."""
        arrays: dict[int, np.ndarray] = {}
        for log in (log[0] for log in self._run.logs if log.dtype.names):
            (index, replica, time), values = log["corner"], log["values"]
            self._check_shape(index, values.shape[2:])
            if index not in arrays:
                arrays[index] = np.empty((replicas, times, *values.shape[2:]))
            arrays[index][replica : replica + len(values), time : time + values.shape[1]] = values
        self._run.logs = [log for log in self._run.logs if not log.dtype.names]
        return {
            function.variable: _variable(function, arrays[index])
            for index, function in enumerate(self._functions)
        }


def _variable(function: UserFunction, values: np.ndarray) -> tuple[Any, ...]:
    name, units = function.variable, str(getattr(function.code, "units", "1"))
    own = [f"{name}_index{axis + 1 if axis else ''}" for axis in range(values.ndim - 2)]
    return ("replica", "time", *own), values, labelled(name.replace("_", " "), units)
