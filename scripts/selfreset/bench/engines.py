"""What an event costs in each of the three particle engines."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from selfreset.bench.measure import Row, draws
from selfreset.models.particles.engine import simulate
from selfreset.models.particles.parameters import ParticleParameters

STANDARD: dict[str, Any] = {"rho": 21, "alpha": 1.5, "seed": 1, "threads": 1}
MOST_DRAWS = {200: 1.5, 2000: 1.5, 20_000: 1.5, 200_000: 1.5, 2_000_000: 2.5, 20_000_000: 4}
SIZES = {
    "tuned": [200, 2000, 20_000, 200_000, 2_000_000, 20_000_000],
    "plain": [200, 2000, 20_000, 200_000],
    "all-pairs": [200, 2000],
}
_TIMING_SECONDS = 0.2
_COARSE_STEP = 0.04


def power(n: int) -> str:
    """As physicists write it.

    >>> power(2000), power(2_000_000)
    ('2,000', '2×10⁶')
    """
    digit, exponent = f"{n:.0e}".split("e")
    return f"{n:,}" if n < 10_000 else f"{digit}×10{'⁰¹²³⁴⁵⁶⁷⁸⁹'[int(exponent)]}"


def _cost(n: int, engine: str = "tuned", **options: Any) -> dict[str, Any]:
    """Draws for a whole call of `simulate`, from its checks to its Dataset."""
    keywords: dict[str, Any] = {**STANDARD, "n": n, "engine": engine, "times": 1, **options}
    given = ParticleParameters.checked(keywords)
    simulate(**{**keywords, "n": 2, "times": 1})
    duration = _TIMING_SECONDS / given.cost().seconds
    if engine == "all-pairs":
        duration = given.step * np.ceil(duration / given.step)
    else:
        duration = max(duration, 1)  # so that setting up N particles does not dominate
    rounds = 3 if given.cost().seconds > 1 or engine == "all-pairs" else 5
    per_time = draws(partial(simulate, **{**keywords, "times": duration}), rounds) / duration
    return {
        "engine": engine,
        "n": n,
        "per_time": per_time,
        "per_event": per_time / given.total_rate,
    }


def step_for_one_percent() -> float:
    """The step that biases the all-pairs variance by 1 %, scaled down from a coarse step's bias."""
    shared: dict[str, Any] = STANDARD | {"n": 200, "times": np.arange(5, 805, 0.4)}
    exact = simulate(**shared, replicas=20)["variance"].mean()
    stepped = simulate(**shared, engine="all-pairs", time_step=_COARSE_STEP)["variance"].mean()
    return float(_COARSE_STEP * 0.01 / abs(stepped / exact - 1))


def cost_against_size(step: float) -> pd.DataFrame:
    """By engine and N: draws per unit of simulated time, and per proposed event."""
    options = {"all-pairs": {"time_step": step}}
    costs = [
        _cost(n, name, **options.get(name, {})) for name, sizes in SIZES.items() for n in sizes
    ]
    return pd.DataFrame(costs).set_index(["engine", "n"])


def growth_exponent(per_time: pd.Series) -> float:
    return float(np.log10(per_time[2000] / per_time[200]))


def cost_of_the_line() -> pd.Series:
    """Draws per event of the tuned engine, by N."""
    return pd.Series({n: _cost(n)["per_event"] for n in MOST_DRAWS})


def line_rows(per_event: pd.Series) -> Iterator[Row]:
    for n, most in MOST_DRAWS.items():
        yield Row(f"One event, N = {power(n)}", per_event[n], "draws", most)


def engine_rows(costs: pd.DataFrame, step: float) -> Iterator[Row]:
    tuned, stepped = (costs["per_time"][engine] for engine in ("tuned", "all-pairs"))
    for n in (2000, 200_000):
        cost = costs["per_event"]["plain"][n]
        yield Row(f"One event of the general loop, N = {power(n)}", cost, "draws", 6)
    yield Row(f"All-pairs step for 1 % in the variance, scaled from {_COARSE_STEP}", step, "δ₀²/D")
    for n in SIZES["all-pairs"]:
        yield Row(f"Speed against all-pairs, N = {power(n)}", stepped[n] / tuned[n], "×")
    yield Row("Growth exponent in N, 200 to 2,000: all-pairs", growth_exponent(stepped), "")
    yield Row("Growth exponent in N, 200 to 2,000: tuned", growth_exponent(tuned), "")
