"""Stopwatches, and the row that a measurement becomes."""

import math
import time
import tracemalloc
from collections.abc import Callable
from statistics import median
from typing import Any, NamedTuple

import numpy as np

Work = Callable[[], Any]

_DRAWS = 100_000
_DRAW_REPEATS = 20


class Row(NamedTuple):
    what: str
    measured: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    with_avx2: float | None = None  # the same measurement, of the code for AVX2

    @property
    def target(self) -> str:
        if self.at_most is not None:
            return f"≤ {self.at_most:g}"
        return "" if self.at_least is None else f"≥ {self.at_least:g}"

    @property
    def verdict(self) -> str:
        """Empty without a target. The code for AVX2 must meet it too, and so must a bias below 0.

        >>> Row("cost", 2, "s", at_most=1).verdict, Row("gain", 2, "×", at_least=1).verdict
        ('missed', 'met')
        >>> Row("cost", 1, "s", at_most=1, with_avx2=2).verdict
        'missed'
        """
        values = [value for value in (self.measured, self.with_avx2) if value is not None]
        if self.at_most is not None:
            return "met" if max(map(abs, values)) <= self.at_most else "missed"
        if self.at_least is not None:
            return "met" if min(values) >= self.at_least else "missed"
        return ""


def seconds(work: Work, clock: Callable[[], float] = time.process_time) -> float:
    began = clock()
    work()
    return clock() - began


def draw_seconds() -> float:
    """The unit: what NumPy takes for one standard normal when it fills an array."""
    rng, values = np.random.default_rng(0), np.empty(_DRAWS)
    filling = seconds(lambda: [rng.standard_normal(out=values) for _ in range(_DRAW_REPEATS)])
    return filling / (_DRAWS * _DRAW_REPEATS)


def draws(work: Work, rounds: int = 7) -> float:
    """CPU time in draws. The unit is measured around each round, as a machine's speed drifts."""
    ratios = []
    for _ in range(rounds):
        before, taken, after = draw_seconds(), seconds(work), draw_seconds()
        ratios.append(2 * taken / (before + after))
    return median(ratios)


def time_ratio(
    first: Work, second: Work, rounds: int = 5, clock: Callable[[], float] = time.process_time
) -> float:
    """How many times as long ``first`` takes. They take turns, after one turn each to warm up."""
    ratios = [seconds(first, clock) / seconds(second, clock) for _ in range(rounds + 1)]
    return median(ratios[1:])


def peak_bytes(work: Work) -> int:
    """The most that Python, NumPy and numba hold at once for ``work``, its result included."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def excess(sample: np.ndarray, truth: np.ndarray | float) -> tuple[float, float]:
    """By what share the mean exceeds a number or another sample's mean, and the standard error."""
    ratio = float(np.mean(sample) / np.mean(truth))
    errors = (np.std(each) / np.mean(each) / np.size(each) ** 0.5 for each in (sample, truth))
    return ratio - 1, ratio * math.hypot(*errors)
