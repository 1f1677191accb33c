"""Snapshots hold the particles that were measured, each in its own place at every time."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import samples
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.verification.check import Check, check_agreement, check_mean


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if not given.snapshots or "snapshot" not in job:  # a sweep over n or dim drops them
        return
    points = job["snapshot"].transpose("replica", "time", "particle", ...).values
    offsets = points - points.mean(axis=2, keepdims=True)
    offsets = offsets.reshape(*offsets.shape[:2], -1) / np.sqrt(given.n - 1)
    variance = samples.series(job, "variance")
    name = "largest gap between the variance of a snapshot and the recorded one"
    yield from check_agreement(name, np.einsum("rtp,rtp->rt", offsets, offsets), variance)

    constant = given.scheme == "free" or (given.kernel == "algebraic" and not given.alpha)
    white = given.noise != "geometric" and not given.correlation_time
    simple = given.meets_halfway and not (given.extrinsic_rate or given.force or given.start)
    if not (constant and white and simple) or len(given.times) < 2:
        return
    # A particle's offset from the mean fades at this rate.
    rate = (
        given.trap + given.rho * {"cooperative": 1 / 4, "extrinsic": 1 / 2, "free": 0}[given.scheme]
    )
    remembered = np.exp(-rate * np.diff(given.times)) * variance[:, :-1]
    covariance = np.einsum("rtp,rtp->rt", offsets[:, :-1], offsets[:, 1:])
    surplus, exact = (covariance - remembered).mean(axis=1), remembered.mean()
    if samples.testable(surplus, given):
        yield check_mean("covariance of successive snapshots", surplus + exact, exact)
