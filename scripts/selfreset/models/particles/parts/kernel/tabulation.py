"""Turns a user's kernel function into a table that compiled code can read and invert."""

import math
from collections.abc import Callable

import numpy as np

from selfreset.errors import InputError
from selfreset.named_code import failure
from selfreset.runtime.functions import compiled_function, wrapped
from selfreset.runtime.user_code import refreshed

TOLERANCE = 1e-6  # relative, in K
_NEGLIGIBLE = 1e-17  # no uniform draw is this small
_ROUNDING = 1e-12
_MOST_NODES = 1_000_000
_FARTHEST = 1e150  # stands for infinity, and can still be squared


def tabulate(kernel: Callable[[float], float]) -> tuple[np.ndarray, np.ndarray]:
    """Distances and values, so close that straight lines between them follow K to `TOLERANCE`.

    Intervals are halved until they do, which also pins a step down to 10⁻¹² of its distance.
    K counts as constant beyond δ = 10¹².
    """
    kernel = _past_overflows(kernel)
    distances = np.append(0.0, np.logspace(-12, 12, 24 * 64 + 1))
    values = _evaluate(kernel, distances)
    rough = np.arange(1, len(distances) - 1)
    while rough.size:
        _check_falling(distances, values)
        if len(distances) > _MOST_NODES:
            raise InputError("kernel: is too rough to tabulate; is it noisy, or single precision?")
        middles = (distances[rough] + distances[rough + 1]) / 2
        found = _evaluate(kernel, middles)
        miss = np.abs(found - (values[rough] + values[rough + 1]) / 2)
        wide = middles - distances[rough] > _ROUNDING * middles
        again = wide & (miss > TOLERANCE * found + _NEGLIGIBLE + _noise(found))
        distances = np.insert(distances, rough + 1, middles)
        values = np.insert(values, rough + 1, found)
        left = (rough + np.arange(rough.size))[again]
        rough = np.column_stack([left, left + 1]).ravel()
    _check_falling(distances, values)
    values = np.minimum.accumulate(values)
    return np.append(distances, _FARTHEST), np.append(values, values[-1])


def _noise(values: np.ndarray) -> np.ndarray:
    """A function such as 1 − tanh δ moves in steps of 10⁻¹⁶, which are not worth resolving."""
    return np.where(values * 2.0**53 % 1 == 0, 2.0**-52, 0.0)


def _evaluate(kernel: Callable[[float], float], distances: np.ndarray) -> np.ndarray:
    values = np.empty_like(distances)
    with np.errstate(all="ignore"):
        for index, distance in enumerate(distances):
            try:
                value = float(kernel(distance))
            except Exception as error:
                raise InputError(
                    f"kernel: fails at δ = {distance:.3g}: {failure(error)}"
                ) from error
            if not -_ROUNDING <= value <= 1 + _ROUNDING:
                raise InputError(f"kernel: must lie in [0, 1], but K({distance:.3g}) = {value:.3g}")
            values[index] = value
    return values.clip(0, 1)


def _past_overflows(given: Callable[[float], float]) -> Callable[[float], float]:
    """``math.exp`` and the like raise an error for a large number, where NumPy gives infinity.

    That means 0 only if K has vanished by then. If not, compiled code follows NumPy.
    """
    function = wrapped(given, "kernel")
    kernel, vanished = refreshed(function), math.inf

    def value_at(distance: float) -> float:
        nonlocal kernel, vanished
        try:
            return float(kernel(distance))
        except OverflowError as overflow:
            vanished = vanished if vanished < distance else _vanishing_point(kernel, distance)
            if vanished < distance:
                return 0.0
            try:
                kernel = compiled_function(function)
            except InputError:
                raise overflow from None
            return float(kernel(distance))

    return value_at


def _vanishing_point(kernel: Callable[[float], float], overflows_at: float) -> float:
    """A shorter distance at which K is negligible, found by bisection; infinity if none is."""
    low, high = 0.0, overflows_at
    while low < (middle := np.float64(low + high) / 2) < high:
        try:
            if kernel(middle) <= _NEGLIGIBLE:
                return middle
            low = middle
        except OverflowError:
            high = middle
    return math.inf


def _check_falling(distances: np.ndarray, values: np.ndarray) -> None:
    rising = np.flatnonzero(values > np.minimum.accumulate(values) + _ROUNDING)
    if rising.size:
        raise InputError(
            f"kernel: must not rise with distance, but does near δ = {distances[rising[0]]:.3g}"
        )
