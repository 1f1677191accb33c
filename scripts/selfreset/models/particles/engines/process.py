"""The process in the form that compiled code reads, and what the three engines have in common."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.models.particles.sampling.forces import Force, force_of
from selfreset.models.particles.sampling.kernels import Kernel, kernel_of
from selfreset.models.particles.sampling.motion import Motion
from selfreset.models.particles.sampling.rules import Rule, rule_of


class Process(NamedTuple):
    cooperative: bool
    rate: float  # of the scheme's proposed resets, in the whole ensemble; 0 for free particles
    kernel: Kernel
    motion: Motion
    rule: Rule
    extrinsic_rate: float  # of each particle, beside the cooperative resets
    force: Force


class Burst(NamedTuple):
    """One call of an engine: take each ensemble through consecutive spans of time.

    After each span the engine brings all particles up to date, records them and restarts the
    clock at 0. With no room for snapshots it leaves them be, and the clock runs on.
    """

    ensembles: np.ndarray  # (replica, particle, column)
    clock: float  # at the start of the first span
    spans: np.ndarray
    snapshots: np.ndarray  # (replica, span, particle, axis)


def process_of(parameters: ResettingParameters, motion: Motion) -> Process:
    return Process(
        cooperative=parameters.scheme == "cooperative",
        rate=parameters.event_rate,
        kernel=kernel_of(parameters),
        motion=motion,
        rule=rule_of(parameters),
        extrinsic_rate=parameters.extrinsic_rate,
        force=force_of(parameters) if isinstance(parameters, ParticleParameters) else Force(),
    )
