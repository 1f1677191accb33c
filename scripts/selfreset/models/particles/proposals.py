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
from selfreset.models.particles.rules import Rule
from selfreset.models.random.instructions import prefetch
from selfreset.models.random.lanes import (
    LANES,
    Record,
    fill_exponentials,
    fill_normals,
    next_row,
    seeded_record,
)
from selfreset.models.random.polynomials import exp, log

LOOKAHEAD = 48  # events between asking memory for a pair and using it
_MOST_NORMALS_PER_MOVE = 6
_FIELDS = [
    ("wait", np.float64, LANES),  # in units of the mean wait
    # Padded, so that looking ahead needs no test for the end.
    ("first", np.uint32, LANES + LOOKAHEAD),
    ("second", np.uint32, LANES + LOOKAHEAD),
    ("reach_squared", np.float64, LANES),
    # Columns k and LANES + k move the partners of proposal k.
    ("normals", np.float64, (_MOST_NORMALS_PER_MOVE, 2 * LANES)),
    ("spare_normals", np.float64, (_MOST_NORMALS_PER_MOVE, 2 * LANES)),  # for moves at an output
    # Only for other rules than the midpoint, and drawn only if the rule needs them.
    ("rule_uniform", np.float64, LANES),
    ("partition_normals", np.float64, (3, 2 * LANES)),
    ("of_a_pair", np.float64, LANES),  # 0 where the proposal is an extrinsic reset of `first`
    ("used", np.int64),
    ("spare_used", np.int64),
    ("partition_left", np.int64),
]


def new_block(seed: np.random.SeedSequence, kernel: Kernel) -> Record:
    """A block serves one kernel and one number of particles for all its life."""
    block = seeded_record(seed, _FIELDS)
    block["used"], block["spare_used"] = LANES, 2 * LANES
    block["reach_squared"] = 1.0 if kernel.shape == CUTOFF else np.inf  # for good, if not random
    block["of_a_pair"] = 1.0
    return block


@lean
def refill(block: Record, particles: np.ndarray, kernel: Kernel, normals_per_move: int) -> None:
    _draw_pairs(block, len(particles))
    # Memory serves only so many requests at once, so they are spread between the vector loops.
    _prefetch_third(block, particles, 0)
    fill_exponentials(block, block.wait)
    _prefetch_third(block, particles, 1)
    _draw_reaches(block, kernel)
    _prefetch_third(block, particles, 2)
    for row in range(normals_per_move):
        fill_normals(block, block.normals[row])
    block.used = 0


@lean
def refill_for_rule(block: Record, rule: Rule, dim: int, extrinsic_share: float) -> None:
    if rule.slope or rule.address:
        uniforms = block.uniforms[next_row(block)]
        for k in range(LANES):
            block.rule_uniform[k] = uniforms[k]
    if rule.noise:
        for axis in range(dim):  # normals come in pairs, so one filling serves two blocks
            normals = block.partition_normals[axis]
            if block.partition_left:
                for k in range(LANES):
                    normals[k] = normals[LANES + k]
            else:
                fill_normals(block, normals)
        block.partition_left = 1 - block.partition_left
    if extrinsic_share:
        uniforms = block.uniforms[next_row(block)]
        for k in range(LANES):
            block.of_a_pair[k] = uniforms[k] >= extrinsic_share


@lean
def refill_spare(block: Record, normals_per_move: int) -> None:
    for row in range(normals_per_move):
        fill_normals(block, block.spare_normals[row])
    block.spare_used = 0


@inlined
def prefetch_pair(block: Record, particles: np.ndarray, k: int | np.uint64) -> None:
    prefetch(particles, block.first[k])
    prefetch(particles, block.second[k])


@inlined
def _prefetch_third(block: Record, particles: np.ndarray, third: int) -> None:
    for k in range(LOOKAHEAD // 3):
        prefetch_pair(block, particles, third * (LOOKAHEAD // 3) + k)


@inlined
def _draw_pairs(block: Record, n: int) -> None:
    """Each index takes a whole uniform: with 32 bits it would be 0.5 % uneven at N = 2×10⁷."""
    uniforms = block.uniforms[next_row(block)]
    for k in range(LANES):
        block.first[k] = np.int32(uniforms[k] * n)
    uniforms = block.uniforms[next_row(block)]
    for k in range(LANES):
        other = np.int32(uniforms[k] * (n - 1))
        block.second[k] = other + (other >= np.int32(block.first[k]))


@inlined
def _draw_reaches(block: Record, kernel: Kernel) -> None:
    squared = block.reach_squared
    if kernel.shape == ALGEBRAIC:
        uniforms, power = block.uniforms[next_row(block)], 2 / kernel.alpha
        for k in range(LANES):
            squared[k] = (1 - uniforms[k]) / uniforms[k]
        if power != 1:
            for k in range(LANES):
                squared[k] = power * log(squared[k])
            for k in range(LANES):
                squared[k] = exp(squared[k])
    elif kernel.shape == GAUSSIAN:
        fill_exponentials(block, squared)
    elif kernel.shape == EXPONENTIAL:
        fill_exponentials(block, squared)
        for k in range(LANES):
            squared[k] *= squared[k]
    elif kernel.shape == TABULATED:
        uniforms = block.uniforms[next_row(block)]
        for k in range(LANES):
            squared[k] = interpolate(-uniforms[k], kernel.table[1], kernel.table[0]) ** 2
