"""Where a pair goes when it resets: from x and y to x + a(y − x) and y + b(x − y)."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.resetting import ResettingParameters
from selfreset.models.particles.sampling.motion import meet
from selfreset.runtime.functions import call_rule, rule_address
from selfreset.runtime.jit import inlined
from selfreset.runtime.random.instructions import multiply_add


class Rule(NamedTuple):
    """With u uniform, a = ``first`` + ``slope``·u and b = ``second`` − ``slope``·u."""

    first: float
    second: float
    slope: float = 0.0
    noise: float = 0.0  # σ of the partition noise
    address: int = 0  # of a user's function; a and b are then shares of the way to what it returns


MIDPOINT = Rule(0.5, 0.5)
_NAMED = {
    "midpoint": MIDPOINT,
    "one-sided": Rule(0.5, 0.0),
    "uniform": Rule(0.0, 1.0, slope=1.0),
    "copy": Rule(1.0, 0.0),
}


def rule_of(parameters: ResettingParameters) -> Rule:
    chosen, fraction, noise = parameters.rule, parameters.fraction, parameters.partition_noise
    if parameters.rule_takes_a_group:  # `groups` applies it
        return MIDPOINT
    if callable(chosen):
        return Rule(fraction, fraction, 0.0, noise, rule_address(chosen))
    whole = _NAMED[chosen]
    return Rule(fraction * whole.first, fraction * whole.second, fraction * whole.slope, noise)


@inlined
def shifts(rule: Rule, x: float, y: float, u: float, is_function: bool) -> tuple[float, float]:
    """How far the two partners jump along one axis, before the partition noise."""
    if is_function:
        new_x, new_y = call_rule(rule.address, x, y, u)
        return rule.first * (new_x - x), rule.second * (new_y - y)
    a, b = multiply_add(rule.slope, u, rule.first), multiply_add(-rule.slope, u, rule.second)
    return a * (y - x), b * (x - y)


@inlined
def reset_pair(first: np.ndarray, second: np.ndarray, rule: Rule, dim: int, rng: Generator) -> None:
    """Apply the rule to two up-to-date particles, taken in random order."""
    if rule == MIDPOINT:
        meet(first, second, dim)
        return
    if rng.random() < 0.5:
        first, second = second, first
    u = rng.random()
    for axis in range(dim):
        one, other = shifts(rule, first[axis], second[axis], u, rule.address != 0)
        uneven = rule.noise * rng.standard_normal()
        first[axis] += one + uneven
        second[axis] += other - uneven
