"""Groups of any size; a pair is a group of two. A group is a stretch of an `order` of particles."""

import numpy as np

from selfreset.models.particles.motions.compiled import axes
from selfreset.models.particles.parts.space.compiled import Space, confine, displacement
from selfreset.models.particles.randomness import uniform
from selfreset.runtime.jit import inlined
from selfreset.runtime.random.instructions import prefetch
from selfreset.runtime.random.lanes import LANES, Record


@inlined
def pick(order: np.ndarray, place: int, u: float) -> None:
    """Swap a random one of ``order[place:]`` into that place, as a shuffle does."""
    here, there = np.uint64(place), np.uint64(place + int(u * (len(order) - place)))
    order[here], order[there] = order[there], order[here]


@inlined
def draw_group(order: np.ndarray, first: int, size: int, block: Record) -> None:
    """Put random ones of ``order[first:]`` at its beginning."""
    for place in range(first, first + size):
        pick(order, place, uniform(block))


@inlined
def draw_pair(particles: np.ndarray, order: np.ndarray, block: Record) -> None:
    """As `draw_group`, where only one pair is ever wanted. It spoils the order for more."""
    n = len(order)
    one, other = int(uniform(block) * n), int(uniform(block) * (n - 1))
    order[0], order[1] = one, other + (other >= one)
    # A proposal mostly takes three numbers, so the stock tells which pair will soon be needed.
    for ahead in range(5, 7):
        u = block.uniforms[np.uint64(block.uniforms_left - ahead) % np.uint64(LANES)]
        prefetch(particles, int(u * n) * particles.shape[1])


@inlined
def gather(particles: np.ndarray, members: np.ndarray, points: np.ndarray, space: Space) -> float:
    """Fill ``points``, and return δ²: the mean squared distance over the group's pairs.

    On a ring, the others are put beside the first, even if that is beyond an end. A rule can then
    act as in open space.
    """
    size, squares = len(members), 0.0
    for axis in range(axes(points.shape[1])):
        first = points[0, axis] = particles[members[0], axis]
        total = 0.0
        for member in range(1, size):
            x = particles[members[member], axis]
            offset = displacement(first, x, space)
            points[member, axis] = first + offset if space.wraps else x
            total, squares = total + offset, squares + offset * offset
        squares -= total * total * (1 / size)
    return abs(squares) * (2 / (size - 1))


@inlined
def scatter(particles: np.ndarray, members: np.ndarray, points: np.ndarray, space: Space) -> None:
    """Put the members at the points. They keep their velocities."""
    dim = points.shape[1]
    for member in range(len(members)):
        confine(points[member], dim, space)
        for axis in range(axes(dim)):
            particles[members[member], axis] = points[member, axis]
