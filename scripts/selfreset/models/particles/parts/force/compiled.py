"""A force on a line that has no exact transition, and so acts in steps.

Two moves alternate (Strang splitting): the force alone carries a particle for half a step, then it
moves exactly and without the force for a step, and then the force carries it for the other half.
That leaves an error of second order.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import Leg, Motion, call_move
from selfreset.models.particles.randomness import BLOCK, RNG, ROW, signature
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address, call_force, force_address
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.lanes import Record
from selfreset.runtime.random.polynomials import horner

_TERMS = 8  # a fixed number, so that one compiled loop serves every polynomial up to degree 7


class Force(NamedTuple):
    step: float = 0.0  # the longest; 0 if there is no force
    coefficients: tuple[float, ...] = (0.0,) * _TERMS  # from the highest power down
    address: int = 0  # of a function that takes the polynomial's place
    jolts: np.ndarray = np.zeros(1)  # a function's, which `forces_along` adds up
    move: int = 0  # the address of `_forced_move`


_FORCED_MOVE = signature((0.0, 0.0), Force(), Motion(), ROW, 0.0, 0.0, BLOCK, RNG)
call_forced_move = call_by_address(_FORCED_MOVE)


def force_of(parameters: ResettingParameters, moves: bool = True) -> Force:
    """Without ``moves`` it has only its numbers, for an engine that pushes by itself."""
    given = parameters.force
    if given is None:
        return Force()
    move = address_of(_forced_move, _FORCED_MOVE) if moves else 0
    force = Force(parameters.step, jolts=np.zeros(1), move=move)
    if callable(given):
        return force._replace(address=force_address(given))
    falling = (0.0,) * (_TERMS - len(given)) + tuple(reversed(given))
    if len(falling) > _TERMS:
        return force._replace(address=force_address(lambda x: horner(x, falling)))
    return force._replace(coefficients=falling)


@inlined
def force_at(force: Force, x: float) -> float:
    return call_force(force.address, x) if force.address else horner(x, force.coefficients)


@inlined
def forces_along(force: Force, x: float, duration: float) -> tuple[float, float]:
    """The force at the start of a push, and halfway along it.

    Their difference is the push's error. It is a jolt if it outweighs both the noise and half the
    push, as it does for a particle that has landed in a wall which is too thin for the step.
    """
    here = force_at(force, x)
    halfway = force_at(force, multiply_add(duration / 2, here, x))
    if force.address:
        error = ((halfway - here) * duration) ** 2
        if error > duration and 2 * abs(halfway - here) > max(abs(here), abs(halfway)):
            force.jolts[0] += error
    return here, halfway


@inlined
def pushed(force: Force, x: float, duration: float) -> float:
    """One step of the midpoint method."""
    return multiply_add(duration, forces_along(force, x, duration)[1], x)


@addressed
def _forced_move(
    force: Force,
    motion: Motion,
    row: np.ndarray,
    span: float,
    diffusion: float,
    block: Record,
    rng: Generator,
) -> Leg:
    row[0] = pushed(force, row[0], span / 2)
    left, noise = span, 0.0
    while left > 0:
        taken, noise = call_move(motion.move, motion, row, left, diffusion, block, rng)
        left -= taken
    row[0] = pushed(force, row[0], span / 2)
    return span, noise
