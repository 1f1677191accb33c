"""Solves the large-N equation in one dimension, for K(δ) = 1/(1 + δ^α):

    ∂p/∂t = p″ + ϱ[∬ p(x)p(y)K(|x − y|)δ(χ − (x + y)/2) dx dy − p(χ)∫ p(y)K(|χ − y|) dy]

Lengths are in δ₀ and times in δ₀²/D. The error is of second order in ``step``, which is the
spacing of the grid at the centre in units of the local decay length 1/√(ϱK).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from selfreset.errors import InputError
from selfreset.theory.half_line import HalfLine
from selfreset.theory.particles import Floats, algebraic_kernel
from selfreset.theory.transition import MARGINAL_ALPHA, has_stationary_state

_MARGIN = 12  # decay lengths that are computed and dropped, since the far end reflects
_COARSENING = 10  # decay lengths over which the spacing grows by its value at the centre
_SPARSE = 8.0  # below this density the width of the kernel, not ϱ, sets the spacing
_TOLERANCE = 1e-8  # on the logarithm of the density, at every node
_MOST_STEPS = 80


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
        logarithm = np.log(np.maximum(beyond, np.finfo(float).tiny))  # rounding, ahead of a front
        return np.exp(np.interp(np.asarray(distance), borders, logarithm, right=-np.inf))

    @property
    def decay_rate(self) -> Floats:
        """−p′/p at each node, per δ₀."""
        return -np.gradient(np.log(self.density), self.distance)

    def tail_coefficient(self, alpha: float) -> Floats:
        """−p′/p over √K for α > 0, and −p′/p at α = 0, at each node.

        It has the limit of the paper's c, which is −p′/p over χ^(−α/2), and reaches it sooner.
        """
        rate = self.decay_rate
        return rate / np.sqrt(algebraic_kernel(self.distance, alpha)) if alpha else rate


def stationary_profile(rho: float, alpha: float, step: float = 0.03, depth: float = 60) -> Profile:
    """The stationary cloud, out to about ``depth`` decay lengths, where p ≈ e^(−depth).

    Newton's method works on ln p, so the far tail has the relative accuracy of the peak.

    >>> round(stationary_profile(rho=21, alpha=1).variance, 2)
    0.47
    """
    if not has_stationary_state(rho, alpha):
        raise InputError(f"there is no stationary state at alpha = {alpha:g} and rho = {rho:g}")
    nodes, depths = _grid(rho, alpha, step, depth=depth + _MARGIN)
    line = HalfLine(nodes, rho, alpha)
    masses = line.widths * np.exp(-depths)
    for count in range(_MOST_STEPS):
        masses /= masses.sum()
        correction = _newton_step(line, masses, damping=0.5**count)
        if np.abs(correction).max() < _TOLERANCE:
            kept = depths <= depth
            return Profile(nodes[kept], (masses / line.widths)[kept], masses[kept])
        masses *= np.exp(np.clip(correction, -1, 1))
    raise InputError(f"the cloud at alpha = {alpha:g} and rho = {rho:g} is too wide for the grid")


def evolve_profile(rho: float, alpha: float, times: ArrayLike, step: float = 0.05) -> list[Profile]:
    """The cloud at increasing ``times`` after a start at 0, for any α and ϱ.

    Masses are accurate to about 10⁻¹², so use `stationary_profile` for the far tail.

    >>> round(evolve_profile(rho=0, alpha=3, times=[5])[0].variance, 3)
    10.0
    """
    moments = np.atleast_1d(np.asarray(times, dtype=float))
    if not (moments.size and moments[0] >= 0 < moments[-1] and (np.diff(moments) > 0).all()):
        raise InputError("times: must increase, from 0 or later to a time above 0")
    nodes = spreading_grid(rho, step, moments[-1])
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


def spreading_grid(rho: float, step: float, time: float) -> Floats:
    """Nodes that hold any cloud until ``time``."""
    reach = 10 * np.sqrt(2 * time) + 1  # ten standard deviations of a free particle
    return _grid(max(rho, _SPARSE), MARGINAL_ALPHA, step, reach=reach)[0]


def _newton_step(line: HalfLine, masses: Floats, damping: float) -> Floats:
    """The change of ln(masses) in an implicit step of 1/damping resets, at constant mass."""
    resets = masses * (line.pair_rates @ masses)
    matrix = damping * np.eye(masses.size) - line.jacobian(masses) * masses / resets[:, None]
    excess = line.change(masses) / resets
    matrix[0], excess[0] = masses, 0  # conservation makes one equation redundant
    return np.linalg.solve(matrix, excess).astype(float)


def _grid(
    rho: float, alpha: float, step: float, depth: float = np.inf, reach: float = np.inf
) -> tuple[Floats, Floats]:
    """Nodes that follow the decay length, and how many such lengths each lies from the centre."""
    nodes, depths = [0.0], [0.0]
    while depths[-1] < depth and nodes[-1] < reach:
        lengths = step * (1 + depths[-1] / _COARSENING)
        # The kernel's cusp at 0, for α < 1, must not enter the spacing.
        rate = float(rho * algebraic_kernel(np.hypot(1, nodes[-1]), alpha)) ** 0.5
        nodes.append(nodes[-1] + lengths / rate)
        depths.append(depths[-1] + lengths)
    return np.array(nodes), np.array(depths)
