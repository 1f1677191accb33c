"""Exact samples of a particle that diffuses and drifts towards a target, with no reset."""

import math

from numpy.random import Generator

from selfreset.runtime.jit import inlined


@inlined
def free_passage_time(distance: float, drift: float, rng: Generator) -> float:
    """Lévy's law without a drift, and the inverse Gaussian with one.

    Against the drift, the share exp(−|v|l) arrives at all, and does so as if with the drift.
    """
    square = rng.standard_normal() ** 2
    if not drift:
        return distance**2 / (2 * square)
    peclet = abs(drift) * distance
    if drift < 0 and rng.standard_exponential() < peclet:
        return math.inf
    # (l − |v|T)²/2T is a squared normal number. Of the two roots, the earlier is the likelier.
    early = distance**2 / (peclet + square + math.sqrt(square * (square + 2 * peclet)))
    if rng.random() * (distance + abs(drift) * early) < distance:
        return early
    return (distance / drift) ** 2 / early


@inlined
def step_without_crossing(
    start: float, target: float, drift: float, duration: float, rng: Generator
) -> float:
    """A path from a to b in a time Δ has touched l with probability exp(−(l − a)(l − b)/Δ)."""
    while True:
        end = start + drift * duration + math.sqrt(2 * duration) * rng.standard_normal()
        if (target - start) * (target - end) >= duration * rng.standard_exponential():
            return end
