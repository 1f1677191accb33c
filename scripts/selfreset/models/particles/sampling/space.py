"""A geometry is two functions: the way from one point to another, and where a free path ends."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.runtime.jit import compiled, inlined
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.polynomials import circle

OPEN, RING, BOX = range(3)
_KINDS = {"open": OPEN, "ring": RING, "box": BOX}


class Space(NamedTuple):
    kind: int = OPEN
    length: float = 0.0
    per_length: float = 0.0


def space_of(parameters: ParticleParameters) -> Space:
    length = parameters.length
    return Space(_KINDS[parameters.space], length, 1 / length) if length else Space()


@inlined
def displacement(start: float, end: float, space: Space) -> float:
    """Along one axis; on a ring, by the shorter arc."""
    return confined(end - start, space) if space.kind == RING else end - start


@inlined
def confined(x: float, space: Space) -> float:
    """The end x of a free path, wrapped around the ring or folded into the box."""
    if space.kind == OPEN:
        return x
    crossings = np.rint(x * space.per_length)
    x = multiply_add(-crossings, space.length, x)
    if space.kind == RING:
        return x
    is_odd = abs(multiply_add(-2.0, np.rint(crossings / 2), crossings))
    return x * multiply_add(-2.0, is_odd, 1.0)


@inlined
def confine(particle: np.ndarray, dim: int, space: Space) -> None:
    """As `confined` for every axis, and never beyond an end by a rounding error."""
    for axis in range(dim if space.kind != OPEN else 0):
        x, edge = confined(particle[axis], space), space.length / 2
        particle[axis] = edge if x > edge else -edge if x < -edge else x


@compiled
def coherence(snapshots: np.ndarray, space: Space) -> np.ndarray:
    """|⟨exp(2πiχ/L)⟩| along the first axis, by replica and time."""
    found = np.empty(snapshots.shape[:2])
    for replica in range(snapshots.shape[0]):
        for time in range(snapshots.shape[1]):
            real = imaginary = 0.0
            for x in snapshots[replica, time, :, 0]:
                cosine, sine = circle(x * space.per_length + 0.5)
                real, imaginary = real + cosine, imaginary + sine
            length = np.hypot(real, imaginary) / snapshots.shape[2]
            found[replica, time] = 1.0 if length > 1 else length
    return found
