"""The characteristic function φ = E cos kχ, for a motion whose free one is exp(−ψ(k)·t).

It describes a cloud that has no variance, such as one of Lévy flights. All start at 0.
"""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import exprel, sici

from selfreset.theory.particles import Floats

_PER_OCTAVE = 32
WAVENUMBERS = 2.0 ** (np.arange(-40 * _PER_OCTAVE, 20 * _PER_OCTAVE + 1) / _PER_OCTAVE)
_TOLERANCE = 1e-8


def with_returns(times: Floats, exponents: Floats, rate: float) -> Floats:
    """φ by (time, k), from dφ/dt = −ψφ + r(1 − φ). It tends to r/(r + ψ).

    >>> with_returns(np.array([50.0]), np.array([3.0]), rate=1).round(6).item()
    0.25
    """
    return np.asarray(1 - np.outer(times, exponents) * exprel(-np.outer(times, exponents + rate)))


def in_pairs(
    times: Floats, exponent: Callable[[Floats], Floats], rho: float, rate: float
) -> Floats:
    """φ by time and `WAVENUMBERS`, if midpoints at α = 0 add (ϱ/2)(φ(k/2)² − φ) at large N.

    It is NaN once the cloud has outgrown the longest wave.
    """
    own = exponent(WAVENUMBERS)
    below = exponent(WAVENUMBERS[:_PER_OCTAVE] / 2) / own[:_PER_OCTAVE]

    # The unknown is 1 − φ, which keeps its digits at small k, where it is proportional to ψ.
    def change(_: float, lost: Floats) -> Floats:
        half = np.append(below * lost[:_PER_OCTAVE], lost[:-_PER_OCTAVE])
        return own * (1 - lost) + rho / 2 * (half * (2 - half) - lost) - rate * lost

    options = {"rtol": _TOLERANCE, "atol": _TOLERANCE * own / (own + rho + rate + 1 / times[-1])}
    span, start = (0, times[-1]), np.zeros(own.size)
    lost = solve_ivp(change, span, start, "LSODA", times, lband=_PER_OCTAVE, uband=0, **options).y.T
    return np.where(lost[:, :1] < 1e-3, 1 - lost, np.nan)


def share_beyond(values: Floats, distances: Floats, stride: int = 1) -> Floats:
    """P(χ > a) = (1/π)∫(1 − φ)·sin(ka)/k dk, by (time, a), for φ by time and `WAVENUMBERS`.

    Between every ``stride`` wavenumbers φ is taken as straight, and the waves are summed exactly.
    """
    nodes, lost = (
        np.append(0, WAVENUMBERS[::stride]),
        np.pad(1 - values[:, ::stride], [(0, 0), (1, 0)]),
    )
    phase = np.outer(nodes, distances)
    # After an integration by parts, the slope of 1 − φ meets π/2 − Si(ka). This is its integral.
    twice = nodes[:, None] * (
        np.pi / 2 - sici(phase)[0] + phase / 2 * np.sinc(phase / 2 / np.pi) ** 2
    )
    return np.asarray(np.diff(lost) / np.diff(nodes) @ np.diff(twice, axis=0) / np.pi)
