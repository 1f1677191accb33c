"""Stationary densities at α = 0 in one dimension, at large N. Lengths are in δ₀."""

import numpy as np
from numpy.typing import ArrayLike

from selfreset.theory.particles import Floats, extrinsic_rate

_STEP = 0.02  # between wavenumbers, in units of √r


def characteristic_function(wavenumber: ArrayLike, rho: float, group: int = 2) -> Floats:
    """φ(q) = ∏ₙ (1 + q²/(r·k²ⁿ))^(−kⁿ) of the cooperative cloud, for groups of k and r = ϱ/2.

    For pairs its variance is 4/r, and its excess kurtosis 6/7.

    >>> float(characteristic_function(0, rho=21))
    1.0
    """
    scaled = np.asarray(wavenumber)[..., None] ** 2 / extrinsic_rate(rho)
    copies = _ancestors(group)
    return np.exp(-(copies * np.log1p(scaled / copies**2)).sum(axis=-1))


def _ancestors(group: int) -> Floats:
    """kⁿ, as far as it counts: the factors of the product approach 1 like k⁻ⁿ."""
    return float(group) ** np.arange(np.ceil(60 / np.log2(group)))


def cooperative_density(position: ArrayLike, rho: float, group: int = 2) -> Floats:
    """The density of the cooperative cloud about its mean, per δ₀: the Fourier inverse of φ.

    >>> round(float(cooperative_density(0, rho=21)), 3)
    0.708
    >>> places = np.linspace(-5, 5, 1001)
    >>> round(float(cooperative_density(places, 16, group=2) @ places**2) / 100, 3)
    0.5
    """
    rate = tail_rate(rho)
    distance = rate * np.abs(np.asarray(position, dtype=float))
    wavenumbers = np.arange(0, 40 * np.sqrt(group / 2), _STEP)  # φ is below 10⁻¹⁸ at the end
    weights = characteristic_function(rate * wavenumbers, rho, group) * _STEP / np.pi
    weights[0] /= 2
    near = np.cos(distance[..., None] * wavenumbers) @ weights
    # Beyond 20 decay lengths rounding swamps the integral, and the leading pole is all there is.
    return rate * np.where(distance < 20, near, tail_excess(group) * np.exp(-distance) / 2)


def cooperative_share(distance: ArrayLike, rho: float) -> Floats:
    """The share of the cooperative cloud beyond each distance from its mean, on either side.

    >>> f"{cooperative_share(10, rho=21):.4g}"
    '2.502e-14'
    """
    rate, (nodes, weights) = tail_rate(rho), np.polynomial.laguerre.laggauss(48)
    shares = [
        2 / rate * cooperative_density(each + nodes / rate, rho) @ (weights * np.exp(nodes))
        for each in np.ravel(distance)
    ]
    return np.reshape(shares, np.shape(distance))


def extrinsic_density(position: ArrayLike, rho: float, drift: float = 0) -> Floats:
    """(r/w)·exp((vχ − w|χ|)/2) with w = √(v² + 4r), per δ₀.

    >>> float(extrinsic_density(0, rho=8))
    1.0
    """
    rate, where = extrinsic_rate(rho), np.asarray(position, dtype=float)
    width = np.sqrt(drift**2 + 4 * rate)
    return rate / width * np.exp((drift * where - width * np.abs(where)) / 2)


def extrinsic_skewness(rho: float, drift: float) -> float:
    """The skewness of that density: (6v/r² + 2v³/r³)/(2/r + v²/r²)^(3/2).

    >>> round(extrinsic_skewness(rho=21, drift=1.05), 3)
    0.659
    """
    rate = extrinsic_rate(rho)
    mean = drift / rate
    return float((6 * mean / rate + 2 * mean**3) / (2 / rate + mean**2) ** 1.5)


def tail_rate(rho: float) -> float:
    """√r = √(ϱ/2): both schemes' tails fall like exp(−√r·|χ|). Per δ₀.

    >>> round(tail_rate(21), 3)
    3.24
    """
    return float(np.sqrt(extrinsic_rate(rho)))


def tail_excess(group: int = 2) -> float:
    """∏ₙ₌₁ (1 − k⁻²ⁿ)^(−kⁿ): the height of the cooperative tail over the extrinsic one.

    >>> round(tail_excess(), 4)
    2.9584
    """
    copies = _ancestors(group)[1:]
    return float(np.exp(-(copies * np.log1p(-(copies**-2))).sum()))
