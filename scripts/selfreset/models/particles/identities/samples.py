"""Reads a job, in which each replica is one sample, and says when their mean can be tested."""

import numpy as np
import xarray as xr

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.verification.check import ENOUGH_TO_TELL, mean_is_gaussian

STEP_BIAS = 0.003  # the most that a default time step changes a moment by
# A squared position has a skewness of about 7, which this many particles average away.
_ENOUGH_PARTICLES = 100_000
_ENOUGH_RARE_RESETS = 10_000
_LONG_JUMP = 10  # in units of the variance that diffusion adds


def holds(job: xr.Dataset, name: str) -> bool:
    """A study gives each job the variables of all the others, filled with NaN."""
    return name in job and bool(job[name].notnull().any())


def main_observables(job: xr.Dataset, given: ParticleParameters) -> list[str]:
    names = [
        "variance",
        "mean_square",
        "coherence",
        *(["contraction"] if given.space == "ring" else []),
    ]
    return [name for name in names if holds(job, name)]


def series(job: xr.Dataset, name: str) -> np.ndarray:
    """By replica and time."""
    return job[name].transpose("replica", "time").values


def means(job: xr.Dataset) -> np.ndarray:
    """By replica, time and axis."""
    values = job["mean"].transpose("replica", "time", ...).values
    return values.reshape(*values.shape[:2], -1)


def testable(samples: np.ndarray, given: ParticleParameters) -> bool:
    if _hangs_on_rare_resets(given):
        return False
    if samples.size >= ENOUGH_TO_TELL:
        return mean_is_gaussian(samples)
    # Copying, large groups and a shared clock can each make a cloud act like a few particles.
    apart = given.rule != "copy" and not given.has_shared_clock
    independent = given.n * samples.size * 2 / given.group_size
    return samples.size > 1 and apart and independent >= _ENOUGH_PARTICLES


def _hangs_on_rare_resets(given: ParticleParameters) -> bool:
    """Do a few long jumps, home against a force or apart at a fission, make the variance?"""
    memory = min(given.times[-1], 1 / given.trap) if given.trap else given.times[-1]
    pushed = (
        given.force or given.law.columns or given.reset_to or given.drift**2 * memory > _LONG_JUMP
    )
    fission = given.partition_noise**2 > _LONG_JUMP * memory
    rates = [
        rate
        for rate, long in ((given.return_rate, pushed), (given.rho / 4, fission))
        if rate and long
    ]
    return any(given.n * given.replicas * rate * memory < _ENOUGH_RARE_RESETS for rate in rates)
