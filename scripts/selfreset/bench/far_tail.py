"""What the far tail costs, and how much that saves over counting particles."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from selfreset.bench.measure import Row, draws
from selfreset.models.far_tail.engine import far_tail

_DISTANCES = {0: 18.1, 1: 59.2}  # for each α, where the share is 10⁻²⁵ at ϱ = 21
_REPLICAS = 8


def far_tail_rows() -> Iterator[Row]:
    far_tail(rho=21, distances=[1], threads=1)  # compiles
    for alpha, distance in _DISTANCES.items():
        keywords: dict[str, Any] = {"rho": 21, "alpha": alpha, "distances": [distance], "seed": 1}
        run = partial(far_tail, **keywords, replicas=_REPLICAS, threads=1)
        share, cost = run()["share"], draws(run, rounds=3)
        error = float(share.std(ddof=1) / share.mean()) / _REPLICAS**0.5
        # Counting needs 1/(share·error²) independent positions, at a draw each at the very least.
        gain = 1 / (float(share.mean()) * error**2) / cost
        what = f"A share of 10⁻²⁵ at α = {alpha}"
        yield Row(f"{what}, eight replicas", cost / 1e9, "billion draws", at_most=2)
        yield Row(f"{what}, their standard error", 100 * error, "%", at_most=5)
        yield Row(f"{what}, gain over counting particles", gain / 1e18, "× 10¹⁸")
