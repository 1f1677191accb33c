"""All the randomness of 256 proposed resets, drawn ahead of the loop that applies them.

The test u < K(δ) is turned round into δ < K⁻¹(u). This *reach* does not depend on the particles,
so its logarithms and powers move out of the serial loop into vector code.
"""

import numpy as np

from selfreset.models.jit import inlined, lean
from selfreset.models.particles.kernels import (
    ALGEBRAIC,
    CUTOFF,
    EXPONENTIAL,
    GAUSSIAN,
    TABULATED,
    Kernel,
    interpolate,
)
from selfreset.models.random.instructions import prefetch
from selfreset.models.random.lanes import (
    LANES,
    Record,
    exponential,
    fill_normals,
    seeded_record,
    uniform,
)
from selfreset.models.random.polynomials import exp, log

LOOKAHEAD = 32  # events between asking memory for a pair and using it
_MOST_NORMALS_PER_MOVE = 6
_FIELDS = [
    ("wait", np.float64, LANES),  # in units of the mean wait
    ("first", np.uint32, LANES),
    ("second", np.uint32, LANES),
    ("reach_squared", np.float64, LANES),
    # Columns k and LANES + k move the partners of proposal k.
    ("normals", np.float64, (_MOST_NORMALS_PER_MOVE, 2 * LANES)),
    ("spare_normals", np.float64, (_MOST_NORMALS_PER_MOVE, 2 * LANES)),  # for moves at an output
    ("used", np.int64),
    ("spare_used", np.int64),
]


def new_block(seed: np.random.SeedSequence, kernel: Kernel) -> Record:
    """A block serves one kernel and one number of particles for all its life."""
    block = seeded_record(seed, _FIELDS)
    block["used"], block["spare_used"] = LANES, 2 * LANES
    block["reach_squared"] = 1.0 if kernel.shape == CUTOFF else np.inf  # for good, if not random
    return block


@lean
def refill(block: Record, particles: np.ndarray, kernel: Kernel, normals_per_move: int) -> None:
    n = len(particles)
    for k in range(LANES):
        first = np.int32(uniform(block, k) * n)
        other = np.int32(uniform(block, k) * (n - 1))
        block.first[k], block.second[k] = first, other + (other >= first)
    for k in range(LOOKAHEAD):
        prefetch_pair(block, particles, k)
    for k in range(LANES):
        block.wait[k] = exponential(block, k)
    _draw_reaches(block, kernel)
    for row in range(normals_per_move):
        fill_normals(block, block.normals[row])
    block.used = 0


@lean
def refill_spare(block: Record, normals_per_move: int) -> None:
    for row in range(normals_per_move):
        fill_normals(block, block.spare_normals[row])
    block.spare_used = 0


@inlined
def prefetch_pair(block: Record, particles: np.ndarray, k: int) -> None:
    prefetch(particles, block.first[k & (LANES - 1)])
    prefetch(particles, block.second[k & (LANES - 1)])


@inlined
def _draw_reaches(block: Record, kernel: Kernel) -> None:
    reach_squared = block.reach_squared
    if kernel.shape == ALGEBRAIC:
        for k in range(LANES):
            u = uniform(block, k)
            reach_squared[k] = (1 - u) / u
        if kernel.alpha != 2:
            power = 2 / kernel.alpha
            for k in range(LANES):
                reach_squared[k] = power * log(reach_squared[k])
            for k in range(LANES):
                reach_squared[k] = exp(reach_squared[k])
    elif kernel.shape == EXPONENTIAL or kernel.shape == GAUSSIAN:  # noqa: SIM109
        for k in range(LANES):
            drawn = exponential(block, k)
            reach_squared[k] = drawn * drawn if kernel.shape == EXPONENTIAL else drawn
    elif kernel.shape == TABULATED:
        for k in range(LANES):
            reach_squared[k] = (
                interpolate(-uniform(block, k), kernel.table[1], kernel.table[0]) ** 2
            )
