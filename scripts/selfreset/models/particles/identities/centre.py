"""Where partners jump equally far, a reset leaves the mean alone: it is then exactly Gaussian."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy import stats

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import DIFFUSION, slopes_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions.formulas import CLOCKS, KERNELS
from selfreset.parameters.parts import ANY, Scope
from selfreset.theory.particles import cloud_mean, variance_of_mean
from selfreset.verification.check import ROUNDING, Check, check_mean

_CONSERVING = Scope(
    **CLOCKS,
    **dict.fromkeys(("n", "alpha", "dim", "drift", "trap", "start", "diffusion"), ANY),
    scheme=("cooperative", "free"),
    kernel=KERNELS,
    fraction=ANY,
    partition_noise=ANY,
    group=(ANY, "all"),
    noise=("white", "coloured"),
    correlation_time=ANY,
)


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if not _CONSERVING.covers(given) or not samples.holds(job, "mean"):  # a sweep over dim drops it
        return
    means = samples.means(job)
    start = np.mean(given.start_points, axis=0)

    def expected(each: ParticleParameters) -> float:
        return float(cloud_mean(each.times[-1], each.drift, each.trap, start[0]))

    if len(means) > 1:
        slopes = slopes_of(expected, given, "drift", "trap")
        yield check_mean("the mean follows the force", means[:, -1, 0], expected(given), slopes)
    diffusion = np.mean(given.diffusion)
    if given.correlation_time or not diffusion:
        return
    steps = np.diff(given.times, prepend=0)[:, None]
    before = np.concatenate([np.broadcast_to(start, means[:, :1].shape), means[:, :-1]], axis=1)
    drift = given.drift * (np.arange(given.dim) == 0)
    kicks = means - cloud_mean(steps, drift, given.trap, before)  # type: ignore[arg-type]
    moving = steps[:, 0] > ROUNDING * given.times[-1]
    squares = (
        kicks[:, moving] ** 2 / variance_of_mean(steps[moving], given.n, given.trap) / diffusion
    )
    chi_squared, total = stats.chi2(squares.size), squares.sum()
    p_value = 2 * float(min(chi_squared.cdf(total), chi_squared.sf(total)))
    name, error = "the mean diffuses with constant 1/N (ratio)", float(np.sqrt(2 / squares.size))
    yield Check(name, float(squares.mean()), error, 1.0, p_value, {DIFFUSION: 1.0})
