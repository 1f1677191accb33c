"""The process in the form that compiled code reads, and what the three engines have in common."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.models.particles.sampling.clocks import Clocks, clocks_of
from selfreset.models.particles.sampling.forces import Force, force_of
from selfreset.models.particles.sampling.groups import Group, group_of
from selfreset.models.particles.sampling.kernels import Kernel, kernel_of
from selfreset.models.particles.sampling.motion import Motion
from selfreset.models.particles.sampling.rules import Rule, rule_of
from selfreset.models.particles.sampling.space import Space, space_of
from selfreset.runtime.jit import inlined


class Process(NamedTuple):
    cooperative: bool
    rate: float  # of the scheme's proposed resets, in the whole ensemble; 0 for free particles
    kernel: Kernel
    motion: Motion
    rule: Rule
    extrinsic_rate: float  # of each particle, beside the cooperative resets
    force: Force
    group: Group
    clocks: Clocks  # if there are any, they take the place of `rate`
    space: Space
    noises: np.ndarray  # √D of each species of particles
    species_per_particle: float


class Burst(NamedTuple):
    """One call of an engine: take each ensemble through consecutive spans of time.

    After each span the engine brings all particles up to date, records them and restarts the
    clock at 0. With no room for snapshots it leaves them be, and the clock runs on.
    """

    ensembles: np.ndarray  # (replica, particle, column)
    epoch: float  # the time of the run at which the clock was 0
    clock: float  # at the start of the first span
    spans: np.ndarray
    snapshots: np.ndarray  # (replica, span, particle, axis)
    ticks: np.ndarray  # (replica, clock of the process)


def process_of(parameters: ResettingParameters, motion: Motion) -> Process:
    cloud = parameters if isinstance(parameters, ParticleParameters) else None
    cooperative, kernel = parameters.scheme == "cooperative", kernel_of(parameters)
    if parameters.has_clocks and kernel.table.size:  # a tick is defined by K(0)
        kernel = kernel._replace(bound=-float(kernel.table[1, 0]))
    noises = np.sqrt(cloud.diffusion if cloud else [1.0])
    return Process(
        cooperative=cooperative,
        rate=parameters.event_rate * (2 / parameters.group_size if cooperative else 1),
        kernel=kernel,
        motion=motion,
        rule=rule_of(parameters),
        extrinsic_rate=parameters.extrinsic_rate,
        force=force_of(cloud) if cloud else Force(),
        group=group_of(parameters, motion.dim),
        clocks=clocks_of(parameters, kernel.bound),
        space=space_of(cloud) if cloud else Space(),
        noises=noises,
        species_per_particle=len(noises) / parameters.n,
    )


@inlined
def noise_of(process: Process, particle: float) -> float:
    """√D of the particle with this index. All its random steps are scaled by it."""
    return process.noises[np.uint64(int((particle + 0.5) * process.species_per_particle))]
