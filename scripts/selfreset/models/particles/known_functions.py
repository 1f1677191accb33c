"""Functions as a user would write them, for the studies that verify how such functions are run.

An identity imports no function that a result names. It knows these, and what each amounts to.
"""

import math
from collections.abc import Mapping
from typing import Any

from selfreset.parameters.stored_functions import stored_keywords


def square(x: float) -> float:
    return min(x * x, 30.0)


def on_the_left(x: float) -> float:
    return 4.0 if x < 0 else 0.0


def ageing(x: Any, age: float) -> float:
    """The waits that follow are sums of two exponential ones, each with the rate 8."""
    return 64 * age / (1 + 8 * age)


def halfway(x: Any, rng: Any) -> Any:
    return x / 2


def exponential_pause(rng: Any) -> float:
    return float(rng.exponential(0.5))


def disc(x: Any) -> float:
    return math.hypot(x[0] - 1, x[1]) - 0.25


def steady_run(state: Any, time: float, span: float, rng: Any) -> None:
    """Out from the origin of a line. It remembers its velocity, and how long it has run."""
    if state[1] == 0:
        state[1] = 2.0 if rng.random() < 0.5 else -2.0
    state[2] += span
    state[0] = state[1] * state[2]


_AMOUNTS_TO: dict[Any, dict[str, Any]] = {
    square: {"rate": square},
    on_the_left: {"rate": on_the_left},
    ageing: {"rate": 4, "rate_bound": None, "waiting": "gamma", "waiting_shape": 2},
    halfway: {"reset_to": halfway},
    exponential_pause: {"pause": 0.5},  # for the mean time of a search without a cap
    disc: {"target": [1, 0], "target_radius": 0.25},
    steady_run: {"motion": "run-and-tumble", "speed": 2, "tumble_rate": 0, "memory": 0},
}


def keywords_of(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """Those that made a job, with what the functions of this file amount to."""
    stored = stored_keywords(attributes)
    for function, keywords in _AMOUNTS_TO.items():
        if f"{__name__}:{function.__name__}" in stored.values():
            stored |= keywords
    return stored
