"""Functions as a user would write them, for the studies that verify how such functions are run.

An identity imports no function that a result names. It knows these, and what each amounts to.
"""

import math
from typing import Any

import numpy as np
import xarray as xr

from selfreset.parameters.stored_functions import stored_keywords


def square(x: float) -> float:
    return min(x * x, 30.0)


def on_the_left(x: float) -> float:
    return 4.0 if x < 0 else 0.0


def ageing(x: Any, age: float) -> float:
    """The waits that follow are sums of two exponential ones, each with the rate 8."""
    return 64 * age / (1 + 8 * age)


def halfway(x: Any, rng: np.random.Generator) -> Any:
    return x / 2


def exponential_pause(rng: np.random.Generator) -> float:
    return rng.exponential(0.5)


def disc(x: np.ndarray) -> float:
    return math.hypot(x[0] - 1, x[1]) - 0.25


def steady_run(state: np.ndarray, time: float, span: float, rng: np.random.Generator) -> None:
    """On a line, in a direction that is drawn at the start and after each return."""
    if state[1] == 0:
        state[1] = 2.0 if rng.random() < 0.5 else -2.0
    state[0] += state[1] * span


_AMOUNTS_TO: dict[Any, dict[str, Any]] = {
    square: {"rate": square},
    on_the_left: {"rate": on_the_left},
    ageing: {"rate": 4, "rate_bound": None, "waiting": "gamma", "waiting_shape": 2},
    halfway: {"reset_to": halfway},
    exponential_pause: {"pause": 0.5},  # for the mean time of a search without a cap
    disc: {"target": [1, 0], "target_radius": 0.25},
    steady_run: {"motion": "run-and-tumble", "speed": 2, "tumble_rate": 0, "memory": 0},
}


def keywords_of(job: xr.Dataset) -> dict[str, Any]:
    """Those that made a job, with what the functions of this file amount to."""
    stored = stored_keywords(job.attrs)
    for function, keywords in _AMOUNTS_TO.items():
        if f"{__name__}:{function.__name__}" in stored.values():
            stored |= keywords
    return stored
