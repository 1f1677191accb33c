"""What an event costs with another kernel, motion or rule, against the plain line."""

from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from selfreset.bench.engines import STANDARD
from selfreset.bench.measure import Row, draws, seconds
from selfreset.models.particles.engine import simulate
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.search.engine import first_passage
from selfreset.models.search.parameters import SearchParameters

_ROUNDS = 9


class Variant(NamedTuple):
    options: dict[str, Any]
    at_most: float | None = None
    duration: float = 50


_PLAIN_LINE = Variant({})
_VARIANTS = {
    "α = 0": Variant({"alpha": 0}),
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
    "the uniform rule, partition noise and extrinsic resets": Variant(
        {"rule": "uniform", "partition_noise": 0.1, "extrinsic_rate": 1}
    ),
    "coloured noise in a trap": Variant({"noise": "coloured", "correlation_time": 1, "trap": 0.5}),
    "two dimensions": Variant({"dim": 2}),
    "three dimensions": Variant({"dim": 3}),
    "a double well, with the steps of its force": Variant({"force": [0, 2, 0, -1]}, duration=10),
}


def variant_rows() -> Iterator[Row]:
    for name, variant in _VARIANTS.items():
        ratios = [
            _seconds_per_event(variant) / _seconds_per_event(_PLAIN_LINE)
            for _ in range(_ROUNDS + 1)
        ]
        cost = median(ratios[1:])  # the first round may have compiled
        yield Row(f"One event, N = 2×10⁴, {name}", cost, "× the plain line", variant.at_most)
    keywords = {**STANDARD, "n": 200, "rho": 64, "alpha": 0, "target": 0.4, "runs": 20_000}
    searched = float(first_passage(**keywords)["passage_time"].sum())
    events = searched * SearchParameters.checked(keywords).event_rate
    cost = draws(partial(first_passage, **keywords)) / events
    yield Row("One event of a cooperative search, N = 200, α = 0, ϱ = 64", cost, "draws")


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
