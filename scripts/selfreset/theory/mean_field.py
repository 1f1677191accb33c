"""Solves the large-N equation in one dimension, for K(δ) = 1/(1 + δ^α):

    ∂p/∂t = p″ + ϱ[∬ p(x)p(y)K(|x − y|)δ(χ − (x + y)/2) dx dy − p(χ)∫ p(y)K(|χ − y|) dy]

Lengths are in δ₀ and times in δ₀²/D. The error is of second order in ``step``, which is the
spacing of the grid at the centre in units of the local decay length 1/√(ϱK).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp
from scipy.linalg import solve_banded

from selfreset.errors import InputError
from selfreset.theory.half_line import HalfLine
from selfreset.theory.particles import Floats, algebraic_kernel
from selfreset.theory.transition import MARGINAL_ALPHA, has_stationary_state

_MARGIN = 12  # decay lengths that are computed and dropped, since the far end reflects
_COARSENING = 10  # decay lengths over which the spacing grows by its value at the centre
_SPARSE = 8.0  # below this density the width of the kernel, not ϱ, sets the spacing
_TOLERANCE = 1e-8  # on the logarithm of the density, at every node
_MOST_SWEEPS = 5000


@dataclass(frozen=True)
class Profile:
    """A symmetric density, per δ₀, at distances from its centre; and the mass at each node."""

    distance: Floats
    density: Floats
    masses: Floats

    @property
    def variance(self) -> float:
        return float(self.masses @ self.distance**2)

    def share_beyond(self, distance: ArrayLike) -> Floats:
        """The share of particles farther than ``distance`` from the centre, on either side."""
        borders = np.append(0, (self.distance[1:] + self.distance[:-1]) / 2)
        beyond = np.cumsum(self.masses[::-1])[::-1]
        return np.exp(np.interp(np.asarray(distance), borders, np.log(beyond), right=-np.inf))

    def decay_rate(self) -> Floats:
        """−p′/p at each node, per δ₀."""
        return -np.gradient(np.log(self.density), self.distance)


def stationary_profile(rho: float, alpha: float, step: float = 0.03, depth: float = 60) -> Profile:
    """The stationary cloud, out to about ``depth`` decay lengths, where p ≈ e^(−depth).

    Each sweep solves (loss − ∂²)p = gain with the rates of the last one. That only adds and
    multiplies positive numbers, so the far tail keeps the relative accuracy of the peak.

    >>> round(stationary_profile(rho=21, alpha=1).variance, 2)
    0.47
    """
    if not has_stationary_state(rho, alpha):
        raise InputError(f"there is no stationary state at alpha = {alpha:g} and rho = {rho:g}")
    nodes, depths = _grid(rho, alpha, step, depth=depth + _MARGIN)
    line = HalfLine(nodes, rho, alpha)
    bands = -line.diffusion.todia().data[::-1]
    masses = line.widths * np.exp(-depths)
    masses /= masses.sum()
    for _ in range(_MOST_SWEEPS):
        operator = bands + np.outer([0, 1, 0], line.pair_rates @ masses)
        previous, masses = masses, solve_banded((1, 1), operator, line.jumps(masses) @ masses)
        masses /= masses.sum()
        if np.abs(np.log(masses / previous)).max() < _TOLERANCE:
            kept = depths <= depth
            return Profile(nodes[kept], (masses / line.widths)[kept], masses[kept])
    raise InputError(f"the mean field does not settle at alpha = {alpha:g} and rho = {rho:g}")


def evolve_profile(rho: float, alpha: float, times: ArrayLike, step: float = 0.05) -> list[Profile]:
    """The cloud at increasing ``times`` after a start at 0, for any α and ϱ.

    Masses are accurate to about 10⁻¹², so use `stationary_profile` for the far tail.

    >>> round(evolve_profile(rho=0, alpha=3, times=[5])[0].variance, 3)
    10.0
    """
    moments = np.asarray(times, dtype=float)
    reach = 10 * np.sqrt(2 * moments[-1]) + 1  # ten standard deviations of a free particle
    nodes, _ = _grid(max(rho, _SPARSE), MARGINAL_ALPHA, step, reach=reach)
    line = HalfLine(nodes, rho, alpha)
    solution = solve_ivp(
        lambda _, masses: line.change(masses),
        (0, moments[-1]),
        np.eye(nodes.size)[0],
        method="BDF",
        t_eval=moments,
        jac=lambda _, masses: line.jacobian(masses),
        rtol=1e-6,
        atol=1e-12,
    )
    if not solution.success:
        raise ArithmeticError(solution.message)
    return [Profile(nodes, masses / line.widths, masses) for masses in solution.y.T]


def _grid(
    rho: float, alpha: float, step: float, depth: float = np.inf, reach: float = np.inf
) -> tuple[Floats, Floats]:
    """Nodes that follow the decay length, and how many such lengths each lies from the centre."""
    nodes, depths = [0.0], [0.0]
    while depths[-1] < depth and nodes[-1] < reach:
        lengths = step * (1 + depths[-1] / _COARSENING)
        # The kernel's cusp at 0, for α < 1, must not enter the spacing.
        rate = np.sqrt(rho * algebraic_kernel(np.hypot(1, nodes[-1]), alpha))
        nodes.append(nodes[-1] + lengths / rate)
        depths.append(depths[-1] + lengths)
    return np.array(nodes), np.array(depths)
