"""The mean-field equation on a grid of distances from the centre of a symmetric cloud.

The unknowns are the masses at ±χᵢ together. Diffusion moves mass between neighbours, and a reset
shares a pair's mass between the two nodes round its midpoint, so no step loses any.
"""

import numpy as np
from scipy import sparse

from selfreset.theory.particles import Floats, algebraic_kernel


class HalfLine:
    """The rates of the equation for given ``nodes``, which start at 0. The far end reflects."""

    def __init__(self, nodes: Floats, rho: float, alpha: float) -> None:
        self.nodes = nodes
        gaps = np.diff(nodes)
        self.widths = np.append(gaps, 0) + np.append(0, gaps)  # both sides of the centre
        outward, inward = 2 / (gaps * self.widths[:-1]), 2 / (gaps * self.widths[1:])
        leaving = np.append(outward, 0) + np.append(0, inward)
        self.diffusion = sparse.diags_array([outward, -leaving, inward], offsets=[-1, 0, 1])

        # A partner is on the same side or on the other, each with probability ½.
        near, far = np.abs(nodes[:, None] - nodes), nodes[:, None] + nodes
        same, other = (rho / 2 * algebraic_kernel(gap, alpha) for gap in (near, far))
        self.pair_rates = same + other
        self._arrivals = self._deposit(far / 2, same) + self._deposit(near / 2, other)

    def jumps(self, masses: Floats) -> Floats:
        """The rate of jumps from node i (column) to node k (row), among these partners."""
        return (self._arrivals @ masses).reshape(self.nodes.size, -1)

    def change(self, masses: Floats) -> Floats:
        """The time derivative of the masses."""
        resets = self.jumps(masses) @ masses - masses * (self.pair_rates @ masses)
        return self.diffusion @ masses + resets

    def jacobian(self, masses: Floats) -> Floats:
        """The derivative of `change` by the masses."""
        loss = np.diag(self.pair_rates @ masses) + masses[:, None] * self.pair_rates
        return self.diffusion.toarray() + 2 * self.jumps(masses) - loss

    def _deposit(self, midpoints: Floats, rates: Floats) -> sparse.csr_array:
        size = self.nodes.size
        place = np.interp(midpoints.ravel(), self.nodes, np.arange(size))
        below = np.minimum(place.astype(np.int32), size - 2)
        upper_share = place - below
        particle, partner = np.indices((size, size), dtype=np.int32).reshape(2, -1)
        weights = np.append(1 - upper_share, upper_share) * np.tile(rates.ravel(), 2)
        rows = np.append(below, below + 1) * size + np.tile(particle, 2)
        return sparse.csr_array((weights, (rows, np.tile(partner, 2))), shape=(size**2, size))
