"""What an event costs with another part: against the plain line, or in the general loop."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from selfreset.bench.engines import STANDARD
from selfreset.bench.measure import Row, draws, seconds, time_ratio
from selfreset.models.particles.engine import simulate
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.search.engine import first_passage

_ROUNDS = 5


class Variant(NamedTuple):
    options: dict[str, Any]
    at_most: float | None = None
    duration: float = 50


_PLAIN_LINE = Variant({})
_VARIANTS = {
    "a kernel given as a Python function": Variant(
        {"alpha": 0, "kernel": lambda d: 1 / (1 + d**1.5)}, 1.5
    ),
    "a trap": Variant({"trap": 1}, 1.5),
    "geometric noise": Variant({"noise": "geometric", "volatility": 1}, 1.5),
    "coloured noise": Variant({"noise": "coloured", "correlation_time": 1}, 2.5),
    "the one-sided rule": Variant({"rule": "one-sided"}, 1.5),
    "the uniform rule": Variant({"rule": "uniform"}, 1.5),
    "the copy rule": Variant({"rule": "copy"}, 1.5),
    "a fraction of the jump": Variant({"fraction": 0.5}, 1.5),
    "partition noise": Variant({"partition_noise": 0.1}, 1.5),
    "extrinsic resets as well": Variant({"extrinsic_rate": 1}, 1.5),
    # So long that the scatter in the time of compiling it hardly counts.
    "a rule given as a Python function": Variant(
        {"rule": lambda x, y, u: (x + u * (y - x), x + u * (y - x))}, 1.5, duration=200
    ),
    "two dimensions": Variant({"dim": 2}),
    "three dimensions": Variant({"dim": 3}),
    "a double well, with the steps of its force": Variant({"force": [0, 2, 0, -1]}, duration=10),
}

# Here the whole call counts.
_SPACES: dict[str, dict[str, Any]] = {
    "a ring": {"space": "ring", "length": 10},
    "a box": {"space": "box", "length": 2},
    "unequal diffusion": {"diffusion": [0.5, 2]},
}
_LINE = partial(simulate, **STANDARD, n=20_000, times=[20])
_SEARCH = partial(first_passage, seed=1, threads=1)
_FAST_PATHS = {
    "the plain line": _LINE,
    "coloured noise": partial(_LINE, **_VARIANTS["coloured noise"].options),
    "a force": partial(_LINE, force=[0, 2, 0, -1], times=[5]),
    "a ring": partial(_LINE, **_SPACES["a ring"]),
    "a shared clock": partial(_LINE, clock="shared"),
    "returns": partial(_LINE, scheme="extrinsic", alpha=0, times=np.arange(1, 21)),
    "the paper's search": partial(_SEARCH, n=200, rho=64, target=0.4, runs=2000),
    "a single searcher on a line": partial(_SEARCH, rate=2.5, target=1, runs=200_000),
    "periodic returns": partial(_SEARCH, rate=2.5, target=1, waiting="periodic", runs=200_000),
}


def variant_rows() -> Iterator[Row]:
    for name, options in _SPACES.items():
        ratio = time_ratio(partial(_LINE, **options), _LINE, _ROUNDS)
        yield Row(f"A whole call, N = 2×10⁴, {name}", ratio, "× the plain line", 1.6)
    for name, variant in _VARIANTS.items():
        cost = _event_ratio(variant, _PLAIN_LINE)
        yield Row(f"One event, N = 2×10⁴, {name}", cost, "× the plain line", variant.at_most)


def _run_and_tumble(state: np.ndarray, time: float, span: float, rng: np.random.Generator) -> None:
    """As a user would write it, with the speed 2 and the tumble rate 3."""
    while True:
        if state[1] == 0:
            state[1] = 2.0 if rng.random() < 0.5 else -2.0
        run = rng.standard_exponential() / 3
        state[0] += state[1] * min(run, span)
        if run >= span:
            return
        state[1], span = 0.0, span - run


def general_loop_rows() -> Iterator[Row]:
    for name, call in _FAST_PATHS.items():
        gain = time_ratio(partial(call, engine="plain"), call, 3)
        yield Row(f"Speed of a vector loop against the general one, {name}", gain, "×", at_least=2)
    built_in = Variant({"motion": "run-and-tumble", "speed": 2, "tumble_rate": 3}, duration=10)
    tumbling = partial(_LINE, **built_in.options)
    events = 20 * ParticleParameters.checked(tumbling.keywords).total_rate
    yield Row("One event of run-and-tumble pairs on a line", draws(tumbling) / events, "draws", 8)
    own = Variant({"motion": _run_and_tumble, "memory": 1}, duration=10)
    yield Row(
        "The same, written as a user's motion", _event_ratio(own, built_in), "× built in", 1.5
    )
    disc = partial(_SEARCH, dim=2, rate=2, target=1, target_radius=0.25, runs=50_000)
    yield Row("One search for a disc", draws(disc) / 50_000, "draws", 500)
    small, large = (partial(_LINE, n=n, times=[200], group="all") for n in (200, 2000))
    growth = math.log10(time_ratio(large, small))  # either has ϱ(N − 1)/N events in a unit of time
    yield Row("Growth exponent in N, 200 to 2,000: one event of a group of all", growth, "", 1.2)


def _event_ratio(first: Variant, second: Variant) -> float:
    ratios = [_seconds_per_event(first) / _seconds_per_event(second) for _ in range(_ROUNDS + 1)]
    return median(ratios[1:])  # the first round may have compiled


def _seconds_per_event(variant: Variant) -> float:
    """A call of no length is subtracted: it too tabulates a Python kernel, or compiles a rule."""
    keywords: dict[str, Any] = {
        **STANDARD,
        "n": 20_000,
        "times": variant.duration,
        **variant.options,
    }
    events = variant.duration * ParticleParameters.checked(keywords).total_rate
    setting_up = seconds(partial(simulate, **{**keywords, "times": [0]}))
    return (seconds(partial(simulate, **keywords)) - setting_up) / events
