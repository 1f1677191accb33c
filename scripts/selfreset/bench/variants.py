"""What an event costs with another part, against the plain line.

``python -m selfreset.bench.variants`` prints these rows alone.
"""

import math
from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from selfreset.bench.engines import STANDARD
from selfreset.bench.measure import Row, draws, seconds, time_ratio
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


# Here the whole call counts, since a group or a tick is not one event.
_PARTS = {
    "a ring": Variant({"space": "ring", "length": 10}, 1.6),
    "a box": Variant({"space": "box", "length": 2}, 1.6),
    "unequal diffusion": Variant({"diffusion": [0.5, 2]}, 1.6),
    "groups of four": Variant({"group": 4}, 4),
    "a shared clock": Variant({"clock": "shared"}, 4),
    "a shared periodic clock": Variant({"clock": "shared", "waiting": "periodic"}, 4),
    "extrinsic resets on a shared clock": Variant({"scheme": "extrinsic", "clock": "shared"}, 4),
    "extrinsic resets on own gamma clocks": Variant(
        {"scheme": "extrinsic", "waiting": "gamma", "waiting_shape": 3}
    ),
    "one group of all": Variant({"group": "all"}),
    "a ring in two dimensions": Variant({"space": "ring", "length": 10, "dim": 2}),
    "a ring, with the uniform rule": Variant({"space": "ring", "length": 10, "rule": "uniform"}),
}


def part_rows() -> Iterator[Row]:
    line = partial(simulate, **STANDARD, n=20_000, times=[20])
    for name, part in _PARTS.items():
        ratio = time_ratio(partial(line, **part.options), line, _ROUNDS)
        yield Row(f"A whole call, N = 2×10⁴, {name}", ratio, "× the plain line", part.at_most)
    small, large = (partial(line, n=n, times=[200], group="all") for n in (200, 2000))
    growth = math.log10(time_ratio(large, small))  # either has ϱ(N − 1)/N events in a unit of time
    yield Row("Growth exponent in N, 200 to 2,000: one event of a group of all", growth, "", 1.2)


def variant_rows() -> Iterator[Row]:
    yield from part_rows()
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


if __name__ == "__main__":
    for row in variant_rows():
        print(f"{row.what}: {row.measured:.3g} {row.unit} {row.target} {row.verdict}", flush=True)
