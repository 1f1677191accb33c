"""A space is two functions: the way from one point to another, and where a free path ends."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.motions.compiled import axes
from selfreset.models.particles.randomness import ROW, signature
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.instructions import multiply_add


class Space(NamedTuple):
    length: float = 0.0  # 0 for open space
    per_length: float = 0.0
    wraps: bool = False  # a ring does, and a box reflects
    has_velocities: bool = False  # which a wall reflects too
    confine: int = 0  # the address of `_confine`


_CONFINE = signature(None, ROW, 0, Space())
_call_confine = call_by_address(_CONFINE)


def space_of(parameters: ResettingParameters) -> Space:
    if not (length := parameters.length):
        return Space()
    wraps = parameters.space == "ring"
    has_velocities = parameters.law.remembers == "velocity"
    return Space(length, 1 / length, wraps, has_velocities, address_of(_confine, _CONFINE))


@inlined
def wrapped(x: float, space: Space) -> float:
    return multiply_add(-np.rint(x * space.per_length), space.length, x)


@inlined
def mirroring(x: float, space: Space) -> float:
    """−1 if a free path to x has crossed an odd number of walls, and else 1."""
    crossings = np.rint(x * space.per_length)
    return multiply_add(-2.0, abs(multiply_add(-2.0, np.rint(crossings / 2), crossings)), 1.0)


@inlined
def displacement(start: float, end: float, space: Space) -> float:
    """Along one axis; on a ring, by the shorter arc."""
    return wrapped(end - start, space) if space.wraps else end - start


@inlined
def confined(x: float, space: Space) -> float:
    """The end x of a free path, wrapped around the ring or folded into the box."""
    if not space.length:
        return x
    return wrapped(x, space) * (1.0 if space.wraps else mirroring(x, space))


@inlined
def confine(row: np.ndarray, dim: int, space: Space) -> None:
    if space.confine:
        _call_confine(space.confine, row, dim, space)


@addressed
def _confine(row: np.ndarray, dim: int, space: Space) -> None:
    """As `confined` for every axis, and never beyond an end by a rounding error."""
    for axis in range(axes(dim)):
        if space.has_velocities and not space.wraps and len(row) > dim:
            row[dim + axis] *= mirroring(row[axis], space)
        x, edge = confined(row[axis], space), space.length / 2
        row[axis] = edge if x > edge else -edge if x < -edge else x
