"""Turns a user's kernel function into a table that compiled code can read and invert."""

from collections.abc import Callable

import numpy as np

from selfreset.errors import InputError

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
            except OverflowError:  # as in 1/(1 + math.exp(δ))
                value = 0.0
            except Exception as error:
                problem = " ".join(f"{type(error).__name__}: {error}".split())
                raise InputError(f"kernel: fails at δ = {distance:.3g} with {problem}") from error
            if not -_ROUNDING <= value <= 1 + _ROUNDING:
                raise InputError(f"kernel: must lie in [0, 1], but K({distance:.3g}) = {value:.3g}")
            values[index] = value
    return values.clip(0, 1)


def _check_falling(distances: np.ndarray, values: np.ndarray) -> None:
    rising = np.flatnonzero(values > np.minimum.accumulate(values) + _ROUNDING)
    if rising.size:
        raise InputError(
            f"kernel: must not rise with distance, but does near δ = {distances[rising[0]]:.3g}"
        )
