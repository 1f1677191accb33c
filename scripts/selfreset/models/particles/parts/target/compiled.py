"""When a leg of a path first touches a target.

A leg is a straight line plus a Brownian bridge. It is halved until each piece is either clearly
away from the target, or so short that the target looks flat. For a plane, both the chance of
touching it and the time of the touch are known exactly.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from selfreset.errors import InputError
from selfreset.models.particles import tally as faults
from selfreset.models.particles.motions.compiled import squared_distance
from selfreset.models.particles.parts.space.compiled import Space, confined, displacement
from selfreset.models.particles.randomness import (
    BLOCK,
    ROW,
    TABLE,
    exponential,
    normal,
    signature,
    uniform,
)
from selfreset.runtime.functions import call_by_address, function_address
from selfreset.runtime.jit import inlined, lean, specialised
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.lanes import Record

# A piece is clear of the target if its chance of touching is below exp(−_CLEAR).
_CLEAR = 7.0
# The longest flat piece, as a share of: a ball's radius, or its geometric mean with a smaller gap;
# the gap on a line, where only a second boundary could matter; the gap to a shape of unknown size.
# A path without noise needs shorter ones, or it would miss a ball that it only grazes.
_FLAT_FOR_A_BALL, _FLAT_ON_A_LINE, _FLAT_FOR_ANY_SHAPE, _FLAT_FOR_A_RUN = 0.2, 0.2, 1e-3, 0.1
# A path's rows are the start, a point for users' functions, and a stack of the pieces' ends.
_START, _SPARE, _BOTTOM, _ROWS = 0, 1, 2, 200
_GAP, _INDEX, _DURATION = 3, 4, 5  # its columns, after the position


class Target(NamedTuple):
    points: np.ndarray = TABLE  # centres; for exits, the place and the direction beyond it
    radius: float = 0.0
    flat: float = math.inf  # the squared length of a piece along which the target looks flat
    own: int = 0  # the address of a user's function
    touch: int = 0  # the address of `touch` below


_OWN = signature(0.0, ROW)
_call_own = call_by_address(_OWN)
_TOUCH = signature((0.0, 0.0), Target(), TABLE, ROW, 0.0, 0.0, Space(), BLOCK, faults.new_tally())
call_touch = call_by_address(_TOUCH)


def new_path() -> np.ndarray:
    return np.zeros((_ROWS, _DURATION + 1))


def target_of(given: Any) -> Target:
    """``given`` are the parameters of a search."""
    size = min(given.target_size, given.length or math.inf)
    if callable(given.target):
        x, duty = "a0[0]" if given.dim == 1 else "a0", "take a position and return a distance"
        own = function_address(given.target, "target", _OWN, "return float(CALL)", [x], duty)
        gap = np.min([_own_gap(own, np.array(point)) for point in given.starts_of_searchers])
        if not gap > 0 and not given.starts_at_random:
            problem = "must not hold the start, where a searcher begins"
            raise InputError(f"target: {problem if gap <= 0 else 'gives no number at the start'}")
        flat = _FLAT_FOR_ANY_SHAPE * (min(size, gap) if gap > 0 else size)
        return Target(TABLE, 0.0, flat**2, own, _toucher(_gap_to_own, given.dim))
    points, radius = np.array(given.targets), given.target_radius or 0.0
    if given.dim > 1:
        is_rough = (
            given.law.name == "brownian" and min(given.diffusion) >= abs(given.drift) * radius
        )
        share = _FLAT_FOR_A_BALL if is_rough else _FLAT_FOR_A_RUN
        flat = share * math.sqrt(size * min(radius, given.length or math.inf))
    elif len(points) > 1 or given.length:
        flat = _FLAT_ON_A_LINE * (given.gap if given.gap > 0 else size)
    else:
        flat = math.inf
    if given.has_exits:
        points = np.array([[x, given.side_of(x)] for (x,) in given.targets])
    touch = _toucher(_gap_to_exits if given.has_exits else _gap_to_balls, given.dim)
    return Target(points, radius, flat**2, 0, touch)


@lean
def _own_gap(address: int, point: np.ndarray) -> float:
    return _call_own(address, point)


# Each of these notes in ``path[end]`` the distance to the nearest target, and which that is.


@inlined
def _gap_to_exits(target: Target, path: np.ndarray, end: int, dim: int, space: Space) -> None:
    x, exits, path[end, _GAP] = confined(path[end, 0], space), target.points, math.inf
    for index in range(len(exits)):
        gap = (exits[index, 0] - x) * exits[index, 1]
        if not gap >= path[end, _GAP]:
            path[end, _GAP], path[end, _INDEX] = gap, index


@inlined
def _gap_to_balls(target: Target, path: np.ndarray, end: int, dim: int, space: Space) -> None:
    least = math.inf
    for index in range(len(target.points)):
        squared = 0.0
        for axis in range(dim):
            x = confined(path[end, axis], space)
            squared += displacement(x, target.points[index, axis], space) ** 2
        if not squared >= least:
            least, path[end, _INDEX] = squared, index
    path[end, _GAP] = math.sqrt(least) - target.radius


@inlined
def _gap_to_own(target: Target, path: np.ndarray, end: int, dim: int, space: Space) -> None:
    for axis in range(dim):
        path[_SPARE, axis] = confined(path[end, axis], space)
    path[end, _GAP] = _call_own(target.own, path[_SPARE, :dim])


def _toucher(measure: Any, dim: int) -> int:
    def touch(
        target: Target,
        path: np.ndarray,
        row: np.ndarray,
        span: float,
        noise: float,
        space: Space,
        block: Record,
        tally: Record,
    ) -> tuple[float, float]:
        """For the leg from ``path[0]`` to ``row``: the time into it, or inf, and which target."""
        for axis in range(dim):
            path[_BOTTOM, axis] = row[axis]
        path[_BOTTOM, _DURATION] = span
        for end in range(_START, _BOTTOM + 1, _BOTTOM):
            measure(target, path, end, dim, space)
        if path[_START, _GAP] <= 0:  # a reset has landed in it
            return 0.0, path[_START, _INDEX]
        if not math.isfinite(path[_START, _GAP] + path[_BOTTOM, _GAP]):
            is_lost = not math.isfinite(squared_distance(path[_START], row, dim))
            tally.fault = faults.POSITION if is_lost else faults.TARGET
            return 0.0, -1.0
        if noise < 0:  # a leap, which happened at some time within the leg
            return span / 2 if path[_BOTTOM, _GAP] <= 0 else math.inf, path[_BOTTOM, _INDEX]

        top, now = _BOTTOM, 0.0
        while top >= _BOTTOM:
            near, far, piece = path[_START, _GAP], max(path[top, _GAP], 0.0), path[top, _DURATION]
            chord = math.sqrt(squared_distance(path[_START], path[top], dim))
            if target.own and not abs(near - far) <= 1.01 * chord + 1e-9 * near:
                tally.value = abs(near - far) / chord
                tally.fault = faults.NO_DISTANCE if tally.value > 0 else faults.TARGET
                return 0.0, -1.0
            room = (near + far - chord) / 2  # the line gets no closer to the target than this
            # Near its ends a bridge strays less, so a line that leads away is safer than that.
            margin = max(room * room, max(near, far) * (max(near, far) - chord))
            if not far or room <= 1e-9 * chord or margin < _CLEAR * noise * piece:
                if chord * chord + 4 * noise * piece > target.flat and top < _ROWS - 1:
                    spread = math.sqrt(noise * piece / 2)
                    for axis in range(dim):
                        middle = (path[_START, axis] + path[top, axis]) / 2
                        path[top + 1, axis] = middle + spread * normal(block)
                    path[top, _DURATION] = path[top + 1, _DURATION] = piece / 2
                    top += 1
                    tally.events += 1
                    measure(target, path, top, dim, space)
                    continue
                crosses = not far or (dim == 1 and room <= 1e-9 * chord)
                if crosses or near * far < noise * piece * exponential(block):
                    beyond = abs(chord - near) if crosses and dim == 1 else abs(path[top, _GAP])
                    time = _time_of_touch(near, beyond, piece, noise, block)
                    return now + time, path[_START, _INDEX]
            for column in range(_DURATION):
                path[_START, column] = path[top, column]
            now, top = now + piece, top - 1
        return math.inf, -1.0

    return address_of(specialised(touch, measure, dim), _TOUCH)


@inlined
def _time_of_touch(near: float, far: float, span: float, noise: float, block: Record) -> float:
    """For a bridge that touches a plane. A change of time makes it a free path with a drift."""
    if not noise:
        return span * near / (near + far)
    scale = 1 / math.sqrt(noise)
    return span / (1 + span / free_passage_time(near * scale, far * scale / span, block))


@inlined
def free_passage_time(distance: float, drift: float, block: Record) -> float:
    """At D = 1: Lévy's law without a drift, and the inverse Gaussian with one.

    Against the drift, the share exp(−|v|l) arrives at all, and does so as if with the drift.
    """
    square = normal(block) ** 2
    if not drift:
        return distance**2 / (2 * square)
    peclet = abs(drift) * distance
    if drift < 0 and exponential(block) < peclet:
        return math.inf
    # (l − |v|T)²/2T is a squared normal number. Of the two roots, the earlier is the likelier.
    early = distance**2 / (peclet + square + math.sqrt(square * (square + 2 * peclet)))
    if uniform(block) * (distance + abs(drift) * early) < distance:
        return early
    return (distance / drift) ** 2 / early
