"""A force on a line that has no exact transition, and so acts in steps.

The engines alternate two moves (Strang splitting). The force alone carries all particles for a
step; then they diffuse and reset for a step, exactly and without it. The first and the last push
last half a step, which leaves an error of second order.
"""

import math
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.runtime.functions import call_force, force_address
from selfreset.runtime.jit import inlined, lean
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.polynomials import horner

_TERMS = 8  # a fixed number, so that one compiled loop serves every polynomial up to degree 7


class Force(NamedTuple):
    step: float = 0.0  # the longest; 0 if there is no force
    coefficients: tuple[float, ...] = (0.0,) * _TERMS  # from the highest power down
    address: int = 0  # of a function that takes the polynomial's place
    jolts: np.ndarray = np.zeros(1)  # a function's, which `forces_along` adds up


def force_of(parameters: ParticleParameters) -> Force:
    force = parameters.force
    if force is None:
        return Force()
    if callable(force):
        return Force(parameters.step, address=force_address(force), jolts=np.zeros(1))
    falling = (0.0,) * (_TERMS - len(force)) + tuple(reversed(force))
    if len(falling) > _TERMS:
        address = force_address(lambda x: horner(x, falling))
        return Force(parameters.step, address=address, jolts=np.zeros(1))
    return Force(parameters.step, falling)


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
def count_steps(force: Force, duration: float) -> int:
    """A duration that is a whole number of steps, but for rounding, takes just that many."""
    return max(1, math.ceil(duration / force.step - 1e-9)) if force.step else 1


@lean
def push(particles: np.ndarray, force: Force, duration: float) -> None:
    """Carry up-to-date particles along the force."""
    if particles.shape[1] == 2 and not force.address:  # told as constants, this loop vectorises
        _push(particles, 2, Force(force.step, force.coefficients, 0, force.jolts), duration)
    else:
        _push(particles, particles.shape[1], force, duration)


@inlined
def _push(particles: np.ndarray, columns: int, force: Force, duration: float) -> None:
    """One step of the midpoint method."""
    numbers = particles.flat
    for i in range(len(particles)):
        x, stamp = numbers[columns * i], numbers[columns * i + columns - 1]
        numbers[columns * i] = multiply_add(duration, forces_along(force, x, duration)[1], x)
        # This changes nothing, but vector code is quicker at whole rows than at every other number.
        numbers[columns * i + columns - 1] = abs(stamp)
