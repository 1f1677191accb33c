"""Infinitely many particles on a ring, whose pairs reset to the midpoint of the shorter arc.

With q = 2π/L, the modes cₘ = ⟨exp(−imqχ)⟩ of their density obey

    dcₘ/dt = −m²q²cₘ + ϱ Σₙ cₙcₘ₋ₙ(κ₂ₙ₋ₘ − κ₂ₘ₋₂ₙ),

where κⱼ is the mean of K(δ)·cos(jqδ/2) over 0 < δ < L/2. The first κ counts the pairs that land,
and the second those that leave. The coherence is |c₁|.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp
from scipy.special import roots_legendre

from selfreset.theory.particles import Floats, algebraic_kernel

_LATE = 100  # times L²; a cloud has then settled unless it is within 0.1 % of the threshold


def threshold_density(alpha: float, length: float) -> float:
    """The ϱ above which the uniform state is unstable: q²/(2κ₁ − κ₀ − κ₂).

    >>> round(threshold_density(0, 2 * math.pi), 3)  # 2/(4/π − 1)
    7.32
    """
    kappa = _kernel_modes(alpha, length, 2)
    return float((2 * math.pi / length) ** 2 / (2 * kappa[1] - kappa[0] - kappa[2]))


def growth_rate(rho: ArrayLike, alpha: float, length: float) -> Floats:
    """The rate q²(ϱ/ϱc − 1) at which a small coherence grows, in D/δ₀².

    >>> float(growth_rate(0, alpha=1, length=math.pi))
    -4.0
    """
    excess = np.asarray(rho, dtype=float) / threshold_density(alpha, length) - 1
    return (2 * math.pi / length) ** 2 * excess


def coherence(
    rho: float,
    alpha: float,
    length: float,
    times: ArrayLike,
    start: ArrayLike = 0,
    refinement: float = 1,
) -> Floats:
    """At increasing ``times``, if the particles are shared equally among the points ``start``.

    >>> coherence(10, 0, 2 * math.pi, [0, 50]).round(2).tolist()
    [1.0, 0.57]
    """
    top = int(refinement * (12 + length * math.sqrt(rho) / 2))  # to resolve the width 1/√ϱ
    kappa = _kernel_modes(alpha, length, 4 * top)
    m, n = np.arange(1, top + 1)[:, None], np.arange(-top, top + 1)
    coupling = rho * (kappa[abs(2 * n - m)] - kappa[2 * abs(m - n)]) * (m - n <= top)
    partner = np.minimum(m - n, top) + top
    wavenumber = 2 * math.pi / length * m[:, 0]

    def change(_: float, parts: Floats) -> Floats:
        positive = parts[:top] + 1j * parts[top:]
        modes = np.concatenate([positive[::-1].conj(), [1], positive])
        rates = (coupling * modes[partner]) @ modes - wavenumber**2 * positive
        return np.concatenate([rates.real, rates.imag])

    first = np.exp(-1j * np.outer(wavenumber, np.asarray(start))).mean(axis=1)
    times = np.atleast_1d(np.asarray(times, dtype=float))
    if not times[-1]:
        return np.full(times.shape, abs(first[0]))
    parts = np.concatenate([first.real, first.imag])
    solved = solve_ivp(change, (0, times[-1]), parts, "LSODA", times, rtol=1e-7, atol=1e-10).y
    return np.hypot(solved[0], solved[top])


def stationary_coherence(rho: float, alpha: float, length: float) -> float:
    """The late coherence of a cloud that starts at one point.

    >>> [round(stationary_coherence(rho, 0, 2 * math.pi), 2) for rho in (7, 8)]
    [0.0, 0.33]
    """
    return float(coherence(rho, alpha, length, _LATE * length**2)[0])


def independent_coherence(
    times: Floats, rate: float, length: float, start: Floats, diffusion: Floats, drift: float = 0
) -> Floats:
    """Without pairs, for equal shares of particles that return to 0 at this ``rate``.

    >>> independent_coherence(np.array([50]), 3, 2 * math.pi, np.zeros(1), np.ones(1)).tolist()
    [0.75]
    """
    wavenumber = 2 * math.pi / length
    fading = rate + diffusion * wavenumber**2 + 1j * drift * wavenumber
    late = rate / fading if rate else 0
    modes = late + (np.exp(-1j * wavenumber * start) - late) * np.exp(-np.outer(times, fading))
    return abs(modes.mean(axis=1))


def _kernel_modes(alpha: float, length: float, top: int) -> Floats:
    """κ₀ to κ_top. The nodes crowd towards δ = 0, where K is largest and may have a cusp."""
    nodes, weights = roots_legendre(200 + 2 * top)
    root = (nodes + 1) / 2
    kernel = algebraic_kernel(root**2 * length / 2, alpha)
    return np.cos(np.outer(np.arange(top + 1), root**2) * math.pi / 2) @ (kernel * weights * root)
