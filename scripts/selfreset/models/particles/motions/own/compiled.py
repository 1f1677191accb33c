"""Calls the user's function, and then adds the drift, the trap and thermal noise."""

import math

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import (
    LEAP,
    Leg,
    Motion,
    carry,
)
from selfreset.models.particles.randomness import RNG, ROW, signature
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address, function_address
from selfreset.runtime.jit import addressed
from selfreset.runtime.random.lanes import Record

_OWN = signature(0.0, ROW, 0.0, 0.0, RNG)
_call_own = call_by_address(_OWN)


def address_of_own(parameters: ResettingParameters) -> int:
    assert callable(parameters.motion)
    duty = "take (state, time, span, rng), change the state in place and return nothing"
    body, arguments = "returns_nothing(CALL); return 0.0", ["a0", "a1", "a2", "a3"]
    return function_address(parameters.motion, "motion", _OWN, body, arguments, duty)


@addressed
def begin(motion: Motion, row: np.ndarray, diffusion: float, block: Record) -> None:
    for column in range(motion.dim, len(row) - 1):
        row[column] = 0.0


@addressed
def move(
    motion: Motion, row: np.ndarray, span: float, diffusion: float, block: Record, rng: Generator
) -> Leg:
    if _call_own(motion.own, row[:-1], row[-1], span, rng):  # NaN, if it raised an exception
        row[0] = math.nan
    if diffusion or motion.drift or motion.trap:
        carry(motion, row, span, diffusion, block)
    return span, LEAP
