"""How the loops call a motion, and what the motions share.

A particle is one row: its position, what its motion remembers, and the time of its last update.
One memory access thus fetches all that an event needs. A motion's `compiled.py` has

    move(motion, row, span, diffusion, block, rng) -> (time taken, noise)

which moves the particle for at most ``span``. Over that *leg* the path is a straight line plus a
Brownian bridge with the diffusion constant ``noise``, or else ``noise`` is `LEAP`. That is all
that a search needs to know. A motion that remembers something also has

    begin(motion, row, diffusion, block)
"""

import math
from importlib import import_module
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.randomness import BLOCK, RNG, ROW, normal, signature
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import inlined
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.lanes import Record

LOADS = ("*/compiled.py",)
LEAP = -1.0
Leg = tuple[float, float]


class Motion(NamedTuple):
    dim: int = 1
    drift: float = 0.0
    trap: float = 0.0
    numbers: np.ndarray = ROW  # the values of its own keywords
    move: int = 0  # this and the next two are addresses, and 0 if there is no such function
    begin: int = 0
    own: int = 0


_MOVE = signature((0.0, 0.0), Motion(), ROW, 0.0, 0.0, BLOCK, RNG)
_BEGIN = signature(None, Motion(), ROW, 0.0, BLOCK)
call_move, call_begin = call_by_address(_MOVE), call_by_address(_BEGIN)


def motion_of(parameters: ResettingParameters, moves: bool = True) -> Motion:
    """Without ``moves`` it only begins, for an engine that moves the particles by itself."""
    law = parameters.law
    code = import_module(f"{law.folder}.compiled")
    return Motion(
        parameters.dim,
        parameters.drift,
        parameters.trap,
        numbers=np.array([getattr(parameters, key) for key in law.needs], dtype=float),
        move=address_of(code.move, _MOVE) if moves else 0,
        begin=address_of(code.begin, _BEGIN) if law.columns else 0,
        own=code.address_of_own(parameters) if callable(parameters.motion) else 0,
    )


@inlined
def axes(dim: int) -> int:
    """``dim``, with a bound that makes the compiler unroll a loop over it and not vectorise it."""
    return dim & 3


@inlined
def faded_time(rate: float, time: float) -> float:
    """∫ exp(−rate·s) ds from 0 to ``time``."""
    return -math.expm1(-rate * time) / rate if rate > 0 else time


@inlined
def carry(motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record) -> float:
    """The exact move under the drift, the trap and white noise.

    Returns how far a constant unit velocity would have taken the particle meanwhile.
    """
    dim, faded, variance = axes(motion.dim), span, 2 * span
    if motion.trap:
        faded = faded_time(motion.trap, span)
        kept = 1 - motion.trap * faded
        variance = faded * (1 + kept)
        for axis in range(dim):
            row[axis] *= kept
    if diffusion:
        spread = math.sqrt(diffusion * variance)
        for axis in range(dim):
            row[axis] += spread * normal(block)
    if motion.drift:
        row[0] += motion.drift * faded
    return faded


@inlined
def draw_heading(row: np.ndarray, dim: int, speed: float, block: Record) -> None:
    """Give the particle this speed, in a uniformly random direction."""
    squared = 0.0
    while not squared:
        for axis in range(axes(dim)):
            row[dim + axis] = normal(block)
            squared += row[dim + axis] ** 2
    scale = speed / math.sqrt(squared)
    for axis in range(axes(dim)):
        row[dim + axis] *= scale


@inlined
def squared_distance(first: np.ndarray, second: np.ndarray, dim: int) -> float:
    squared = (first[0] - second[0]) ** 2
    for axis in range(1, axes(dim)):
        squared += (first[axis] - second[axis]) ** 2
    return squared
