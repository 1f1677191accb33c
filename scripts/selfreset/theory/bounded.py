"""One particle in a box or on a ring, which starts at 0 and returns there at the rate r.

Each axis runs from −L/2 to L/2. By symmetry its distance from 0 has the same law in both. The
gap of a pair on a ring is such a particle at α = 0, with twice the diffusion constant and r = ϱ/4.
Lengths are in δ₀ and times in δ₀²/D.
"""

import numpy as np
from numpy.typing import ArrayLike

from selfreset.theory.particles import Floats

_ORDERS = np.arange(1, 20_001)
_SIGNS = (-1.0) ** _ORDERS
_WIDEST = 300  # L over the particle's reach, up to which the series converge to ten digits


def is_resolved(times: ArrayLike, rate: float, length: float, diffusion: float = 1) -> bool:
    """False if the particle stays so far from the ends that the series lose their digits."""
    elapsed = np.asarray(times, dtype=float)
    fastest = max(rate, 1 / elapsed[elapsed > 0].min(initial=np.inf))
    return not diffusion or bool(length**2 * fastest / diffusion <= _WIDEST**2)


def mean_square(times: ArrayLike, rate: float, length: float, diffusion: float = 1) -> Floats:
    """⟨χ²⟩ along one axis. It tends to (2D/r)(1 − z/sinh z), with z = (L/2)√(r/D).

    >>> round(float(mean_square([np.inf], rate=4, length=2)[0]), 6)
    0.224279
    """
    weights = _SIGNS / (np.pi * _ORDERS) ** 2
    return length**2 * _series(1 / 12, weights, 0, times, rate, length, diffusion)


def pair_coherence(times: ArrayLike, rho: float, length: float, diffusion: float = 1) -> Floats:
    """E|cos(πδ/L)| of one pair on a ring, at α = 0.

    >>> round(float(pair_coherence([np.inf], rho=0, length=3)[0]) * np.pi, 6)
    2.0
    """
    weights = -4 / np.pi * _SIGNS / (4 * _ORDERS**2 - 1)
    return _series(2 / np.pi, weights, 1, times, rho / 4, length, 2 * diffusion)


def _series(
    average: float,
    weights: Floats,
    at_zero: float,
    times: ArrayLike,
    rate: float,
    length: float,
    diffusion: float,
) -> Floats:
    """The mean of a function with this cosine series. Each cosine relaxes at its own rate."""
    if not diffusion:
        return np.full(np.shape(times), float(at_zero))
    rates = rate + diffusion * (2 * np.pi * _ORDERS / length) ** 2
    late, fading = weights @ (rate / rates), weights * (1 - rate / rates)
    elapsed = np.asarray(times, dtype=float)
    found = [fading[r] @ np.exp(-t * rates[r]) for t in elapsed for r in [t * rates < 50]]
    return np.where(elapsed > 0, average + late + np.array(found), at_zero)
