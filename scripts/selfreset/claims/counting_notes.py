"""Sentences for the claims whose numbers depend on how pairs are counted."""

import math
from collections.abc import Iterable

from selfreset.theory.pair_counting import WAYS, Number

CALIBRATED = (
    "We chose how to count pairs so that this result comes out, so it is no test of the paper."
)


def by_counting(values: Iterable[float], what: str, template: str = "{:.2f}") -> str:
    """``values`` holds ``what`` for each of the `WAYS`."""
    once, ours, twice = (
        template.format(value) if math.isfinite(value) else "undefined" for value in values
    )
    return (
        f"The paper does not say how often a pair of particles is counted. We count it in both "
        f"orders, and {what} is then {ours}. It would be {once} if each pair counted once, and "
        f"{twice} if pairs reset twice as often as ours."
    )


def exact_by_counting(number: Number) -> str:
    return by_counting(map(number.exact, WAYS), "the exact value")
