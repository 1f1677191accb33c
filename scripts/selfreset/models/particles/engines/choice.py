"""Chooses the compiled code that takes a run through its bursts."""

from collections.abc import Callable
from typing import Any

import numpy as np

from selfreset.models.particles.engines import all_pairs, plain
from selfreset.models.particles.engines.process import Burst, Process
from selfreset.models.particles.engines.scopes import CLOUD_IN_PAIRS
from selfreset.models.particles.engines.tuned import bursts, general
from selfreset.models.particles.engines.tuned.proposals import new_block
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.sampling.groups import new_workspace


def prepare(
    parameters: ParticleParameters,
    process: Process,
    seed: np.random.SeedSequence,
    rng: np.random.Generator,
) -> tuple[Callable[[Burst], np.ndarray | None], tuple[Any, ...]]:
    """A function that runs a burst and may return its resets, and all that it keeps in between."""
    if parameters.method == "all-pairs":
        return lambda burst: all_pairs.advance(burst, process, rng, parameters.step), (rng,)
    if parameters.method == "tuned" and CLOUD_IN_PAIRS.covers(parameters):
        block = new_block(seed, process.kernel)
        return lambda burst: bursts.advance(burst, process, block), (block,)
    work = new_workspace(parameters.n, process.group, parameters.dim)
    if parameters.method == "plain":
        logging = parameters.trajectories
        return lambda burst: plain.advance(burst, process, work, rng, logging), (rng, work.order)
    block = new_block(seed, process.kernel)
    return lambda burst: general.advance(burst, process, work, block, rng), (block, rng, work.order)
