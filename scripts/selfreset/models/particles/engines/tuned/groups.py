"""Proposals one at a time, for groups, clocks and any other part that has no vector loop.

The steps are those of `plain`. They are faster because the random numbers come from the block,
a table decides on K, and white noise on the open line has a copy of the code to itself.
"""

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Process, noise_of
from selfreset.models.particles.engines.tuned.bursts import catch_up
from selfreset.models.particles.engines.tuned.proposals import LEVELS
from selfreset.models.particles.sampling.groups import Workspace, gather, pick, reset_group
from selfreset.models.particles.sampling.kernels import Kernel, kernel_at
from selfreset.models.particles.sampling.motion import (
    BROWNIAN,
    Motion,
    axes,
    go_home,
    move,
    normals_per_move,
    squared_distance,
)
from selfreset.models.particles.sampling.rules import MIDPOINT
from selfreset.models.particles.sampling.space import OPEN, Space, confine
from selfreset.runtime.jit import inlined, inner
from selfreset.runtime.random.instructions import rarely
from selfreset.runtime.random.lanes import (
    LANES,
    Record,
    fill_exponentials,
    fill_normals,
    fill_uniforms,
)


@inner
def propose_groups(
    particles: np.ndarray,
    now: float,
    end: float,
    process: Process,
    work: Workspace,
    block: Record,
    rng: Generator,
) -> None:
    """All proposals from ``now`` to ``end``; with a clock, those of its tick at ``now``."""
    motion, space = process.motion, process.space
    halfway = process.group.size == 2 and process.rule == MIDPOINT and not process.group.address
    alike = len(process.noises) == 1 and process.noises[0] == 1
    if process.clocks.number and halfway and alike and space.kind == OPEN:
        catch_up(particles, now, block, motion)
        _pair_off(particles, motion.dim, process.kernel, work.order, block)
    elif motion.law == BROWNIAN and motion.dim == 1 and space.kind == OPEN:
        line = Motion(BROWNIAN, 1, motion.drift, 0.0, 0.0, 0.0, 0.0)
        _propose(particles, now, end, process, line, Space(OPEN, 0.0, 0.0), work, block, rng)
    else:
        _propose(particles, now, end, process, motion, space, work, block, rng)


@inner
def _pair_off(
    particles: np.ndarray, dim: int, kernel: Kernel, order: np.ndarray, block: Record
) -> None:
    """A tick for up-to-date particles that meet halfway. Only one of each pair need be drawn."""
    odd = len(particles) % 2
    if odd:
        pick(order, 0, next_uniform(block))  # this one stays
    for place in range(odd, len(particles), 2):
        first = particles[order[np.uint64(place)]]
        second = particles[pick(order, place + 1, next_uniform(block))]
        share = 0.5 * _accepts(squared_distance(first, second, dim), kernel, block)
        for axis in range(axes(dim)):
            jump = share * (second[axis] - first[axis])
            first[axis], second[axis] = first[axis] + jump, second[axis] - jump


@inlined
def _propose(
    particles: np.ndarray,
    now: float,
    end: float,
    process: Process,
    motion: Motion,
    space: Space,
    work: Workspace,
    block: Record,
    rng: Generator,
) -> None:
    n, size = len(particles), process.group.size
    extrinsic = n * process.extrinsic_rate
    mean_wait, first = 1 / (process.rate + extrinsic), 0
    while first + size <= n:
        count = size
        if not process.clocks.number:
            now += mean_wait * next_exponential(block)
            if not now < end:
                return
            if extrinsic and next_uniform(block) < extrinsic * mean_wait:
                count = 1
        for place in range(first, first + count):
            i = pick(work.order, place, next_uniform(block))
            update(particles, i, now, process, motion, space, block)
        if count == 1:
            go_home(particles[work.order[0]], motion)
        else:
            try_reset(particles, first, process, motion.dim, space, work, block, rng)
        first += size * process.clocks.number


@inlined
def try_reset(
    particles: np.ndarray,
    first: int,
    process: Process,
    dim: int,
    space: Space,
    work: Workspace,
    block: Record,
    rng: Generator,
) -> bool:
    """Reset the up-to-date group that begins at ``work.order[first]``, if the kernel lets it."""
    group, rule = process.group, process.rule
    members = work.order[first : first + group.size]
    if not _accepts(gather(particles, members, work.points, dim, space), process.kernel, block):
        return False
    reset_group(particles, members, work, dim, group, rule, space, rng)
    return True


@inlined
def update(
    particles: np.ndarray,
    i: int,
    now: float,
    process: Process,
    motion: Motion,
    space: Space,
    block: Record,
) -> None:
    """Bring particle i up to date."""
    if rarely(block.spare_used == 2 * LANES):
        for row in range(normals_per_move(motion)):
            fill_normals(block, block.spare_normals[row])
        block.spare_used = 0
    normals = block.spare_normals[:, np.uint64(block.spare_used)]
    block.spare_used += 1
    for row in range(normals_per_move(motion)):
        normals[row] *= noise_of(process, i)
    move(particles[i], now, normals, motion)
    confine(particles[i], motion.dim, space)


@inlined
def _accepts(squared: float, kernel: Kernel, block: Record) -> bool:
    u = next_uniform(block) * kernel.bound
    level = np.uint64(min(int((1 - u) * LEVELS), LEVELS - 1))
    surely = squared < block.squared_reach[level]
    if rarely(surely != (squared < block.squared_reach[level + np.uint64(1)])):
        return u < kernel_at(kernel, squared)
    return surely


@inlined
def next_uniform(block: Record) -> float:
    if rarely(block.uniforms_left == 0):
        fill_uniforms(block, block.spare_uniforms)
        block.uniforms_left = LANES
    block.uniforms_left -= 1
    return block.spare_uniforms[np.uint64(block.uniforms_left)]


@inlined
def next_exponential(block: Record) -> float:
    if rarely(block.used == LANES):
        fill_exponentials(block, block.wait)
        block.used = 0
    block.used += 1
    return block.wait[np.uint64(block.used - 1)]
