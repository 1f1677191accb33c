"""Other programs' searches, which take steps in time. Each begins at 0, with D = 1."""

import math
import time
from typing import NamedTuple

import numpy as np

from selfreset.runtime.jit import compiled


class Search(NamedTuple):
    dim: int
    rate: float
    radius: float  # of a target at the distance 1; on a line it is 0


class Outcome(NamedTuple):
    mean: float  # of the passage time
    error: float
    seconds: float  # of CPU time, for one search


def _outcome(times: np.ndarray, began: float) -> Outcome:
    taken = time.process_time() - began
    return Outcome(times.mean(), times.std() / len(times) ** 0.5, taken / len(times))


def with_kramers(search: Search, step: float, runs: int) -> Outcome:
    from kramers.solvers.simulate import first_passage_times

    model = {"absorbing": (None, 1), "reset_rate": search.rate, "t_max": 1000}
    began = time.process_time()
    return _outcome(
        first_passage_times(np.zeros_like, 1, 0, n_paths=runs, dt=step, **model).times, began
    )


def with_a_script(search: Search, step: float, runs: int, bridge: bool = False) -> Outcome:
    rng = np.random.Generator(np.random.SFC64(1))
    _script(*search, step, 1, bridge, rng)  # compiles
    began = time.process_time()
    return _outcome(_script(*search, step, runs, bridge, rng), began)


@compiled
def _script(
    dim: int,
    rate: float,
    radius: float,
    step: float,
    runs: int,
    bridge: bool,
    rng: np.random.Generator,
) -> np.ndarray:
    """With ``bridge`` it adds the chance of having touched a flat target within a step."""
    times, spread = np.zeros(runs), math.sqrt(2 * step)
    for run in range(runs):
        x = y = z = now = 0.0
        gap, due = 1 - radius, rng.exponential(1 / rate)
        while gap > 0:
            if now + step / 2 > due:
                x = y = z = 0.0
                gap, due = 1 - radius, due + rng.exponential(1 / rate)
            now, before = now + step, gap
            x += spread * rng.standard_normal()
            y += spread * rng.standard_normal() if dim > 1 else 0.0
            z += spread * rng.standard_normal() if dim > 2 else 0.0
            gap = math.sqrt((1 - x) ** 2 + y * y + z * z) - radius if dim > 1 else 1 - x
            if bridge and before * gap < 20 * step and before * gap < step * rng.exponential():
                break
        times[run] = now
    return times
