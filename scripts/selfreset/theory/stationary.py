"""Stationary densities at α = 0 in one dimension, at large N. Lengths are in δ₀."""

import numpy as np
from numpy.typing import ArrayLike

from selfreset.theory.particles import Floats, extrinsic_rate

_GENERATIONS = np.arange(60.0)  # the factors of the product approach 1 like 2⁻ⁿ
_WAVENUMBERS = np.arange(0, 40, 0.02)  # in units of √r; the integrand is below 10⁻¹⁸ at the end


def characteristic_function(wavenumber: ArrayLike, rho: float) -> Floats:
    """φ(k) = ∏ₙ (1 + k²/(r·4ⁿ))^(−2ⁿ) of the cooperative cloud, with r = ϱ/2.

    Its variance is 4/r, and its excess kurtosis 6/7.

    >>> float(characteristic_function(0, rho=21))
    1.0
    """
    scaled = np.asarray(wavenumber)[..., None] ** 2 / extrinsic_rate(rho)
    return np.exp(-(2**_GENERATIONS * np.log1p(scaled / 4**_GENERATIONS)).sum(axis=-1))


def cooperative_density(position: ArrayLike, rho: float) -> Floats:
    """The density of the cooperative cloud about its mean, per δ₀: the Fourier inverse of φ.

    >>> round(float(cooperative_density(0, rho=21)), 3)
    0.708
    """
    rate = tail_rate(rho)
    distance = rate * np.abs(np.asarray(position, dtype=float))
    weights = characteristic_function(rate * _WAVENUMBERS, rho) * _WAVENUMBERS[1] / np.pi
    weights[0] /= 2
    near = np.cos(distance[..., None] * _WAVENUMBERS) @ weights
    # Beyond 20 decay lengths rounding swamps the integral, and the leading pole is all there is.
    return rate * np.where(distance < 20, near, tail_excess() * np.exp(-distance) / 2)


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


def tail_excess() -> float:
    """∏ₙ₌₁ (1 − 4⁻ⁿ)^(−2ⁿ): the height of the cooperative tail over the extrinsic one, at any ϱ.

    >>> round(tail_excess(), 4)
    2.9584
    """
    later = _GENERATIONS[1:]
    return float(np.exp(-(2**later * np.log1p(-(4**-later))).sum()))
