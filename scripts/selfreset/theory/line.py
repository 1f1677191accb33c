"""The mean field on a whole line: any start, force, kernel and rule, and both kinds of reset.

A particle at x meets a partner at y at the rate ϱK(|x − y|)p(y), and moves a share of the way to
it. `mean_field` solves the paper's own, symmetric case faster. Lengths are in δ₀, times in δ₀²/D.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.special import exprel

from selfreset.theory.particles import Floats

# Eight equally likely shares with the mean and the variance of a uniform one.
_UNIFORM = 0.5 + (np.arange(8) - 3.5) / np.sqrt(63)
SHARES = {"midpoint": [0.5], "one-sided": [0.5, 0], "uniform": list(_UNIFORM), "copy": [1, 0]}

_MOST_NODES = 420  # the cost grows with their cube
_COARSENING = 3  # the spacing grows by its least value over this many decay lengths


@dataclass(frozen=True)
class Cloud:
    """What moves the particles. ``shares`` are equally likely fractions of the way to a partner."""

    rho: float
    kernel: Callable[[Floats], Floats]
    shares: Sequence[float] = (0.5,)
    partition_noise: float = 0
    extrinsic_rate: float = 0
    force: Callable[[Floats], Floats] = np.zeros_like
    start: Sequence[float] = (0,)


def evolve(cloud: Cloud, times: Floats, coarseness: float = 1) -> tuple[Floats, Floats]:
    """The nodes, and the mass at each by (time, node). The error grows with ``coarseness`` squared.

    >>> nodes, masses = evolve(Cloud(rho=16, kernel=lambda d: 0.5 + 0 * d), np.array([5.0]))
    >>> round(float(masses[0] @ nodes**2), 2)
    0.5
    """
    nodes = _grid(cloud, float(times[-1]), coarseness)
    size, linear = nodes.size, _motion(cloud, nodes)
    rates = cloud.rho * cloud.kernel(np.abs(nodes[:, None] - nodes))
    by_particle, by_partner = _arrivals(nodes, rates, cloud.shares)
    scatter = _scatter(nodes, cloud.partition_noise)

    def change(_: float, masses: Floats) -> Floats:
        gain = (by_particle @ masses).reshape(size, size) @ masses
        return linear @ masses + scatter @ gain - masses * (rates @ masses)

    def jacobian(_: float, masses: Floats) -> Floats:
        gain = (by_particle @ masses + by_partner @ masses).reshape(size, size)
        return linear + scatter @ gain - np.diag(rates @ masses) - masses[:, None] * rates

    start = _shared_out(nodes, np.asarray(cloud.start, dtype=float)).mean(axis=1)
    solution = solve_ivp(
        change, (0, times[-1]), start, "BDF", times, jac=jacobian, rtol=1e-5, atol=1e-11
    )
    if not solution.success:
        raise ArithmeticError(solution.message)
    return nodes, solution.y.T


def _grid(cloud: Cloud, duration: float, coarseness: float) -> Floats:
    """Finest where a cloud may sit: at its starts, between them, and where the force holds it."""
    starts = np.quantile(cloud.start, np.linspace(0, 1, min(5, len(cloud.start))), method="nearest")
    spread = 2 + cloud.rho * cloud.partition_noise**2
    reach = 9 * np.sqrt(spread * duration) + 1 + abs(cloud.force(starts)).max() * duration
    low, high = min(0, starts[0]) - reach, max(0, starts[-1]) + reach
    probe = np.sinh(np.linspace(np.arcsinh(low), np.arcsinh(high), 40_001))
    pull = cloud.force(probe)
    wells = probe[1:][(pull[:-1] > 0) & (pull[1:] <= 0)]
    anchors = np.array([*starts, np.mean(cloud.start), *wells, *[0] * bool(cloud.extrinsic_rate)])
    # A cloud that slides far into a well needs a fine grid all the way.
    for start in starts if wells.size else ():
        anchors = np.append(anchors, np.linspace(start, wells[abs(wells - start).argmin()], 40))
    length = 1 / np.sqrt(max(cloud.rho, 2 * cloud.extrinsic_rate, 8))
    spacing = 0.11 * (length + abs(probe[:, None] - anchors).min(axis=1) / _COARSENING)
    counted = np.append(0, np.cumsum(np.diff(probe) / spacing[1:]))
    counted *= min(1, _MOST_NODES / counted[-1]) / coarseness
    # A node at the first start, so that a cloud from one point begins with no variance.
    first = np.interp(starts[0], probe, counted)
    return np.interp(np.arange(first % 1, counted[-1]), counted, probe)


def _motion(cloud: Cloud, nodes: Floats) -> Floats:
    """Diffusion and the force, by Scharfetter and Gummel's fluxes, and returns to the origin."""
    gaps = np.diff(nodes)
    widths = (np.append(gaps, 0) + np.append(0, gaps)) / 2
    peclet = np.clip(cloud.force(nodes[1:] - gaps / 2) * gaps, -500, 500)
    up, down = 1 / (exprel(-peclet) * gaps * widths[:-1]), 1 / (exprel(peclet) * gaps * widths[1:])
    rates = np.diag(up, -1) + np.diag(down, 1)
    rates += cloud.extrinsic_rate * _shared_out(nodes, np.zeros(1))
    return rates - np.diag(rates.sum(axis=0))


def _neighbours(nodes: Floats, positions: Floats) -> tuple[np.ndarray, Floats]:
    """The node below each position, and the share of its mass that goes to the node above."""
    place = np.interp(positions, nodes, np.arange(nodes.size))
    below = np.minimum(place.astype(np.int32), nodes.size - 2)
    return below, place - below


def _shared_out(nodes: Floats, positions: Floats) -> Floats:
    """By (node, position)."""
    below, upper = _neighbours(nodes, positions)
    index = np.arange(nodes.size)[:, None]
    return (index == below) * (1 - upper) + (index == below + 1) * upper


def _arrivals(nodes: Floats, rates: Floats, shares: Sequence[float]) -> list[sparse.csr_array]:
    """Rates by ((destination, particle), partner), and by ((destination, partner), particle)."""
    size = nodes.size
    particle, partner = np.indices((size, size), dtype=np.int32).reshape(2, -1)
    ends = [nodes[particle] + share * (nodes[partner] - nodes[particle]) for share in shares]
    below, upper = _neighbours(nodes, np.concatenate(ends))
    copies = 2 * len(shares)
    weights = np.append(1 - upper, upper) * np.tile(rates.ravel() / len(shares), copies)
    rows = np.append(below, below + 1) * size
    return [
        sparse.csr_array(
            (weights, (rows + np.tile(one, copies), np.tile(other, copies))), shape=(size**2, size)
        )
        for one, other in ((particle, partner), (partner, particle))
    ]


def _scatter(nodes: Floats, noise: float) -> Floats:
    """Where the partition noise takes mass that has landed on each node."""
    kicks, weights = np.polynomial.hermite_e.hermegauss(21 if noise else 1)
    moved = (_shared_out(nodes, nodes + noise * kick) for kick in kicks)
    return sum(weight * each for weight, each in zip(weights, moved, strict=True)) / weights.sum()


def memory_of_position(cloud: Cloud, lags: Floats) -> Floats:
    """⟨χ(t)χ(t + lag)⟩/⟨χ²⟩ of one particle in the stationary state, without pairs.

    >>> trapped = Cloud(0, np.zeros_like, force=lambda position: -position)
    >>> round(float(memory_of_position(trapped, np.array([1.0]))[0] * np.e), 2)
    1.0
    """
    nodes = _grid(cloud, duration=10, coarseness=1)
    motion = _motion(cloud, nodes)
    masses = np.linalg.lstsq(np.vstack([motion, np.ones(nodes.size)]), np.eye(nodes.size + 1)[-1])[
        0
    ]
    solution = solve_ivp(
        lambda _, weighted: motion @ weighted,
        (0, lags[-1]),
        nodes * masses,
        "BDF",
        lags,
        jac=motion,
        rtol=1e-6,
        atol=1e-12,
    )
    return nodes @ solution.y / (masses @ nodes**2)
