"""The process in the form that compiled code reads, and what the three engines have in common."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.kernels import Kernel, kernel_of
from selfreset.models.particles.motion import Motion
from selfreset.models.particles.resetting import ResettingParameters


class Process(NamedTuple):
    cooperative: bool
    rate: float  # of proposed resets, in the whole ensemble; 0 for free particles
    kernel: Kernel
    motion: Motion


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
    cooperative = parameters.scheme == "cooperative"
    return Process(cooperative, parameters.event_rate, kernel_of(parameters), motion)
