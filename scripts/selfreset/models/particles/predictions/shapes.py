"""The shape of a cloud that starts at the origin, from the transforms of its free motion."""

from functools import partial

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.returns import exact as returns
from selfreset.models.particles.predictions.formulas import (
    KERNELS,
    LEAST_CLOUD,
    SCHEMES,
    Answer,
    motion_of,
    pair_density,
)
from selfreset.parameters.parts import ANY, Scope
from selfreset.prediction import MEAN_FIELD, NUMERICAL
from selfreset.theory import characteristic
from selfreset.theory.laplace import Complexes, inverted

_PAIRS = Scope(n=ANY, scheme=SCHEMES, dim=ANY, extrinsic_rate=ANY, diffusion=lambda d: len(d) == 1)
_ALONE = _PAIRS.but(kernel=KERNELS, alpha=ANY)
# The density is the mean over each of these cells.
_EDGES = np.append(-np.geomspace(1e-4, 1e4, 1001)[::-1], np.geomspace(1e-4, 1e4, 1001))
PLACES = (_EDGES[1:] + _EDGES[:-1]) / 2


def characteristics(given: ParticleParameters) -> dict[str, Answer]:
    """By time and `WAVENUMBERS`: of a position, and of the gap between two particles."""
    motion, rho, times = motion_of(given), pair_density(given), np.array(given.times)
    if not (motion.exponent and (_PAIRS if rho else _ALONE).but(**motion.keywords).covers(given)):
        return {}
    exponents, rate = motion.exponent(characteristic.WAVENUMBERS), given.return_rate
    if not (rho and times[-1] and exponents.any()):
        one = Answer(characteristic.with_returns(times, exponents, rate))
    elif given.n == 2 and not rate:
        gap = characteristic.with_returns(times, 2 * exponents, rho / 4)
        return {"pair_characteristic": Answer(gap)}
    elif given.n >= LEAST_CLOUD:
        note = "The limit of infinitely many particles. It is NaN once the cloud is immensely wide."
        one = Answer(characteristic.in_pairs(times, motion.exponent, rho, rate), MEAN_FIELD, note)
    else:
        return {}
    return {"characteristic": one, "pair_characteristic": one._replace(values=one.values**2)}


def histogram(given: ParticleParameters, edges: np.ndarray) -> dict[str, Answer]:
    distances, which = np.unique(abs(edges), return_inverse=True)
    if not (beyond := _beyond_on_a_line(given, distances) or _beyond(given, distances)):
        return {}
    shares, errors = beyond.values[:, which], np.asarray(beyond.error)[:, which]
    # Particles may rest exactly at 0. A bin holds its left edge, and the last one both.
    below = np.where(np.append(edges[:-1] > 0, edges[-1] >= 0), 1 - shares, shares)
    counts, error = given.n * np.diff(below).clip(0), given.n * (errors[:, 1:] + errors[:, :-1])
    return {"histogram": beyond._replace(values=counts, error=error)}


def density(given: ParticleParameters) -> dict[str, Answer]:
    """By time and `PLACES`. Where particles gather at one point, that makes a narrow peak."""
    if not (counts := histogram(given, _EDGES).get("histogram")):
        return {}
    values, error = np.array([counts.values, counts.error]) / (given.n * np.diff(_EDGES))
    return {"density": counts._replace(values=values, error=error)}


def _beyond_on_a_line(given: ParticleParameters, distances: np.ndarray) -> Answer | None:
    """P(χ > a) by (time, a), where a free particle's transform falls exponentially."""
    motion = motion_of(given)
    is_alone = _ALONE.but(**motion.keywords, pause=ANY).covers(given) and not pair_density(given)
    if not (is_alone and (decay := motion.decay)):
        return None

    def free(s: Complexes) -> Complexes:
        return np.exp(-np.multiply.outer(distances, decay(s).rate)) / (2 * s)

    shares, errors = np.zeros((2, len(given.times), distances.size))
    for row in np.flatnonzero(given.times):
        time, transform = given.times[row], partial(returns.renewed, given, free)
        shares[row], errors[row] = inverted(transform, time, returns.terms(given, time))
    return Answer(shares, NUMERICAL, "By a numerical inverse Laplace transform.", errors)


def _beyond(given: ParticleParameters, distances: np.ndarray) -> Answer | None:
    """The same, from the characteristic function."""
    if not (known := characteristics(given).get("characteristic")):
        return None
    fine, rough = (characteristic.share_beyond(known.values, distances, step) for step in (1, 2))
    if known.method != MEAN_FIELD:
        known = known._replace(method=NUMERICAL, note="By a numerical inverse Fourier transform.")
    return known._replace(values=fine + (fine - rough) / 3, error=abs(fine - rough) / 3)
