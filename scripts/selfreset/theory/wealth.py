"""Stationary wealth under dχ = σχ dW (Itô) and pairwise sharing at α = 0, at large N.

Everything depends on the one number ``sharing`` = ϱ/σ².
"""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.sparse import diags_array
from scipy.sparse.linalg import splu

CONDENSATION = 1 / math.log(2)  # with less sharing, a vanishing few come to own everything
FINITE_VARIANCE = 4.0

_LOG_WAVENUMBERS = (-150, 15)  # wide, because a tail index near 1 is felt at tiny wavenumbers
_MOST_ITERATIONS = 20_000


def pareto_index(sharing: float) -> float:
    """The a of P(wealth > χ) ∝ χ⁻ᵃ: the root above 1 of σ²a(a − 1) = ϱ(1 − 2¹⁻ᵃ).

    Noise multiplies ⟨χᵃ⟩ at the rate σ²a(a − 1)/2. At the rate ϱ/2, a great fortune turns into two
    of half its size, of which each partner counts for one. NaN where wealth condenses.

    >>> round(pareto_index(4), 6)
    2.0
    """
    if sharing <= CONDENSATION * (1 + 1e-6):
        return math.nan if sharing < CONDENSATION else 1.0

    def balance(excess: float) -> float:
        return 1 + excess + sharing * math.expm1(-excess * math.log(2)) / excess

    return 1 + float(brentq(balance, 1e-9, math.sqrt(sharing)))


@cache
def gini(sharing: float, steps_per_octave: int = 32) -> float:
    """The Gini coefficient (1/π)∫(1 − |ψ|²)/k² dk, from the characteristic function ψ of wealth.

    With mean wealth 1, σ²k²ψ″(k) = ϱ(ψ(k) − ψ(k/2)²). This is iterated, for 1 − ψ, on a geometric
    grid of k that holds k/2 with each k. Its error is below 10⁻³ from ϱ = 2σ² on, and about 10⁻²
    just above condensation.

    >>> gini(1), round(gini(8), 2)
    (1.0, 0.4)
    """
    if sharing <= CONDENSATION:
        return 1.0
    step = math.log(2) / steps_per_octave
    wavenumber = np.exp(np.arange(*_LOG_WAVENUMBERS, step))
    # k²ψ″ from three points; it is exact for a linear ψ, which keeps the mean wealth at 1.
    above = 1 / (math.sinh(step) * math.expm1(step))
    below = above * math.exp(step)
    size = wavenumber.size - steps_per_octave
    bands = [-below, below + above + sharing, -above]
    solver = splu(diags_array(bands, offsets=[-1, 0, 1], shape=(size, size), dtype=complex).tocsc())

    deficit = -1j * wavenumber / (1 - 1j * wavenumber)  # 1 − ψ; its first octave stays as it is
    coefficient = math.inf
    for _ in range(_MOST_ITERATIONS):
        source = sharing * deficit[:size] * (2 - deficit[:size])
        source[0] += below * deficit[steps_per_octave - 1]
        source[-1] += above
        deficit[steps_per_octave:] = solver.solve(source)
        spread = 2 * deficit.real - np.abs(deficit) ** 2
        previous, coefficient = coefficient, float((spread / wavenumber).sum() * step / math.pi)
        if abs(coefficient - previous) < 1e-7:
            return coefficient
    return math.nan
