"""Where partners go when they reset. A rule changes their *points*, by member and axis."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.motions.compiled import axes
from selfreset.models.particles.randomness import BLOCK, normal, signature, uniform
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import (
    call_by_address,
    call_group_rule,
    call_rule,
    group_rule_address,
    rule_address,
)
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.lanes import Record


class Rule(NamedTuple):
    """A pair goes from x and y to x + a(y − x) and y + b(x − y).

    With u uniform, a = ``first`` + ``slope``·u and b = ``second`` − ``slope``·u.
    """

    first: float = 0.5
    second: float = 0.5
    slope: float = 0.0
    fraction: float = 1.0
    noise: float = 0.0  # σ of the partition noise
    own: int = 0  # the address of a user's function
    address: int = 0  # of one of the functions below


_SHARES = {
    "midpoint": (0.5, 0.5, 0.0),
    "one-sided": (0.5, 0.0, 0.0),
    "uniform": (0.0, 1.0, 1.0),
    "copy": (1.0, 0.0, 0.0),
}


def new_room(size: int, dim: int) -> np.ndarray:
    """The points come first. A user's rule needs a copy of them, and its random numbers, too."""
    return np.zeros((3, size, dim))


_APPLY = signature(None, Rule(), new_room(0, 0), BLOCK)
apply_rule = call_by_address(_APPLY)


def rule_of(parameters: ResettingParameters, applied: bool = True) -> Rule:
    """Unless it is ``applied``, it has only its numbers, for an engine that uses `shifts`."""
    chosen, fraction = parameters.rule, parameters.fraction
    rule, function = Rule(fraction=fraction, noise=parameters.partition_noise), _for_a_pair
    if isinstance(chosen, str):
        first, second, slope = (fraction * share for share in _SHARES[chosen])
        rule = rule._replace(first=first, second=second, slope=slope)
        function = _to_the_mean if chosen == "midpoint" and not rule.noise else function
    elif parameters.rule_takes_a_group:
        rule = rule._replace(own=group_rule_address(chosen, parameters.dim))
        function = _own_for_a_group
    else:
        rule = rule._replace(own=rule_address(chosen))
    return rule._replace(address=address_of(function, _APPLY)) if applied else rule


@inlined
def shifts(rule: Rule, x: float, y: float, u: float, is_own: bool) -> tuple[float, float]:
    """How far the two partners jump along one axis, before the partition noise."""
    if is_own:
        new_x, new_y = call_rule(rule.own, x, y, u)
        return rule.fraction * (new_x - x), rule.fraction * (new_y - y)
    a, b = multiply_add(rule.slope, u, rule.first), multiply_add(-rule.slope, u, rule.second)
    return a * (y - x), b * (x - y)


@addressed
def _to_the_mean(rule: Rule, room: np.ndarray, block: Record) -> None:
    _, size, dim = room.shape
    for axis in range(axes(dim)):
        total = 0.0
        for member in range(size):
            total += room[0, member, axis]
        mean = total * (1 / size)
        for member in range(size):
            room[0, member, axis] = mean + (1 - rule.fraction) * (room[0, member, axis] - mean)


@addressed
def _for_a_pair(rule: Rule, room: np.ndarray, block: Record) -> None:
    """The partners are taken in random order."""
    leader, u = int(uniform(block) < 0.5), uniform(block)
    first, second = room[0, leader], room[0, 1 - leader]
    for axis in range(axes(len(first))):
        one, other = shifts(rule, first[axis], second[axis], u, rule.own != 0)
        uneven = rule.noise * normal(block)
        first[axis] += one + uneven
        second[axis] += other - uneven


@addressed
def _own_for_a_group(rule: Rule, room: np.ndarray, block: Record) -> None:
    """A rule that raises an exception leaves NaN, which the engines find and report."""
    points, before, uniforms = room[0].flat, room[1].flat, room[2, :, 0]
    for member in range(len(uniforms)):
        uniforms[member] = uniform(block)
    for index in range(room[0].size):
        before[index] = points[index]
    worked = call_group_rule(rule.own, room[0], uniforms)
    for index in range(room[0].size):
        short = (1 - rule.fraction) * (before[index] - points[index])
        points[index] = points[index] + short if worked else np.nan
