"""The reset of a group of any size. A pair is a group of two.

A group is the indices of its members. Their positions are copied into *points*, by member and
axis, where the rule acts on them as in open space.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.parameters import CONTRACTION_PAIRS
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.models.particles.sampling.kernels import Kernel, kernel_at
from selfreset.models.particles.sampling.motion import axes
from selfreset.models.particles.sampling.rules import MIDPOINT, Rule, reset_pair
from selfreset.models.particles.sampling.space import RING, Space, confine, displacement
from selfreset.runtime.functions import call_group_rule, group_rule_address
from selfreset.runtime.jit import compiled, inlined, inner


class Group(NamedTuple):
    size: int = 2
    fraction: float = 1.0
    address: int = 0  # of a user's rule for the whole group


class Workspace(NamedTuple):
    """Only the order lasts from one proposal to the next."""

    order: np.ndarray  # of the particles; a group is a stretch of it
    points: np.ndarray
    before: np.ndarray  # the points before a user's rule
    uniforms: np.ndarray  # for that rule
    normals: np.ndarray  # for one move of the plain engine


def new_workspace(n: int, group: Group, dim: int) -> Workspace:
    points, before = np.empty((2, group.size, dim))
    return Workspace(
        np.arange(n, dtype=np.uint32), points, before, np.empty(group.size), np.empty(6)
    )


def group_of(parameters: ResettingParameters, dim: int) -> Group:
    rule = parameters.rule
    address = (
        group_rule_address(rule, dim) if callable(rule) and parameters.rule_takes_a_group else 0
    )
    return Group(parameters.group_size, parameters.fraction, address)


@inlined
def pick(order: np.ndarray, place: int, uniform: float) -> int:
    """Swap a random one of ``order[place:]`` into that place, as a shuffle does, and return it."""
    here, there = np.uint64(place), np.uint64(place + int(uniform * (len(order) - place)))
    order[here], order[there] = order[there], order[here]
    return order[here]


@inlined
def gather(
    particles: np.ndarray, members: np.ndarray, points: np.ndarray, dim: int, space: Space
) -> float:
    """Fill ``points``, and return δ²: the mean squared distance over the group's pairs.

    On a ring, the others are put beside the first, even if that is beyond an end.
    """
    size, squares = len(members), 0.0
    for axis in range(axes(dim)):
        first = points[0, axis] = particles[members[0], axis]
        total = 0.0
        for member in range(1, size):
            x = particles[members[member], axis]
            offset = displacement(first, x, space)
            points[member, axis] = first + offset if space.kind == RING else x
            total, squares = total + offset, squares + offset * offset
        squares -= total * total * (1 / size)
    return abs(squares) * (2 / (size - 1))


@inlined
def reset_group(
    particles: np.ndarray,
    members: np.ndarray,
    work: Workspace,
    dim: int,
    group: Group,
    rule: Rule,
    space: Space,
    rng: Generator,
) -> None:
    """Apply the rule to the gathered points, and put the members there."""
    points = work.points
    if group.address:
        _apply_users_rule(work, group, rng)
    elif len(members) == 2 and rule != MIDPOINT:
        _apply_pair_rule(points, rule, rng)
    else:
        for axis in range(axes(dim)):
            total = 0.0
            for member in range(len(members)):
                total += points[member, axis]
            mean = total / len(members)
            for member in range(len(members)):
                points[member, axis] = mean + (1 - group.fraction) * (points[member, axis] - mean)
    for member in range(len(members)):
        particle = particles[members[member]]
        for axis in range(axes(dim)):
            particle[axis] = points[member, axis]
        confine(particle, dim, space)


@inner
def _apply_pair_rule(points: np.ndarray, rule: Rule, rng: Generator) -> None:
    reset_pair(points[0], points[1], rule, points.shape[1], rng)


@inner
def _apply_users_rule(work: Workspace, group: Group, rng: Generator) -> None:
    """A rule that raises an exception leaves NaN, which the engines find and report."""
    numbers, before = work.points.flat, work.before.flat
    for member in range(group.size):
        work.uniforms[member] = rng.random()
    for index in range(work.points.size):
        before[index] = numbers[index]
    worked = call_group_rule(group.address, work.points, work.uniforms)
    for index in range(work.points.size):
        short = (1 - group.fraction) * (before[index] - numbers[index])
        numbers[index] = numbers[index] + short if worked else np.nan


@compiled
def contraction_of_groups(
    snapshots: np.ndarray, size: int, kernel: Kernel, space: Space, rng: Generator
) -> np.ndarray:
    """⟨δ²K(δ)⟩ over random groups, by replica and time."""
    replicas, times, n, dim = snapshots.shape
    order, points = np.arange(n).astype(np.uint32), np.empty((size, dim))
    groups = 1 if size == n else max(1, 2 * min(n, CONTRACTION_PAIRS) // size)
    found = np.empty((replicas, times))
    for replica in range(replicas):
        for time in range(times):
            total = 0.0
            for _ in range(groups):
                for place in range(size):
                    pick(order, place, rng.random())
                squared = gather(snapshots[replica, time], order[:size], points, dim, space)
                total += squared * kernel_at(kernel, squared)
            found[replica, time] = total / groups
    return found
