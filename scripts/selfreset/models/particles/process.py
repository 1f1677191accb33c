"""The process in the form that compiled code reads: the numbers and functions of its parts.

Each part's function is compiled alone, and called by its address. So a run compiles only its own
parts, a loop is compiled once for all of them, and a user's function is a part like any other.
"""

import math
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.motions.compiled import Motion, motion_of
from selfreset.models.particles.parts.clock.compiled import Clock, clock_of
from selfreset.models.particles.parts.force.compiled import Force, force_of
from selfreset.models.particles.parts.kernel.compiled import Kernel, kernel_of
from selfreset.models.particles.parts.returns.compiled import Returns, returns_of
from selfreset.models.particles.parts.rule.compiled import Rule, rule_of
from selfreset.models.particles.parts.space.compiled import Space, space_of
from selfreset.models.particles.parts.target.compiled import Target
from selfreset.models.particles.randomness import ROW
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.jit import inlined


class Process(NamedTuple):
    motion: Motion = Motion()
    step: float = math.inf
    renews: bool = False  # whether a return begins the motion afresh
    diffusions: np.ndarray = ROW  # of each species of particles
    species_per_particle: float = 0.0
    force: Force = Force()
    space: Space = Space()
    group: int = 0  # how many reset together; 0 if there are no partners
    rate: float = 0.0  # at which groups are proposed in the whole ensemble, if no clock is shared
    kernel: Kernel = Kernel()
    rule: Rule = Rule()
    clock: Clock = Clock()  # the one that all share
    returns: Returns = Returns()
    skips_returns: bool = False  # whether only the last before an update need be applied
    target: Target = Target()
    searchers: int = 0


class Burst(NamedTuple):
    """One call of an engine: take each ensemble through consecutive spans of time.

    After each span the engine brings all particles up to date and records them. With no room for
    snapshots it leaves them be. Only the fast path counts time from the ``epoch``.
    """

    ensembles: np.ndarray  # (replica, particle, column)
    epoch: float  # the time of the last snapshot
    clock: float  # the time since then, at the start of the first span
    spans: np.ndarray
    snapshots: np.ndarray  # (replica, span, particle, axis)


def process_of(given: ResettingParameters) -> Process:
    """For the general loop."""
    cooperative, kernel = given.scheme == "cooperative", kernel_of(given)
    return Process(
        motion_of(given),
        given.step,
        given.law.renews,
        np.array(given.diffusion),
        len(given.diffusion) / given.n,
        force_of(given),
        space_of(given),
        group=given.group_size if cooperative else 0,
        rate=given.event_rate * 2 / given.group_size if cooperative else 0.0,
        kernel=kernel,
        rule=rule_of(given, applied=cooperative),
        clock=shared_clock_of(given, kernel),
        returns=returns_of(given),
    )


def shared_clock_of(given: ResettingParameters, kernel: Kernel) -> Clock:
    rate = given.rho * kernel.bound if given.scheme == "cooperative" else given.return_rate
    return clock_of(given.waiting, rate if given.has_shared_clock else 0.0, given.waiting_shape)


@inlined
def diffusion_of(diffusions: np.ndarray, species_per_particle: float, particle: float) -> float:
    return diffusions[np.uint64(int((particle + 0.5) * species_per_particle))]


@inlined
def photograph(particles: np.ndarray, snapshot: np.ndarray, stamp: float) -> None:
    """Copy the coordinates of up-to-date particles, and give them this time stamp."""
    for axis in range(snapshot.shape[1]):
        for i in range(len(particles)):
            snapshot[i, axis] = particles[i, axis]
            particles[i, particles.shape[1] - 1] = stamp
