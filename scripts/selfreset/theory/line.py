"""The mean field on a whole line: any start, force, kernel and rule, and both kinds of reset.

A particle at x meets a partner at y at the rate ϱK(|x − y|)p(y), and moves a share of the way to
it. `mean_field` solves the paper's own, symmetric case faster. Lengths are in δ₀, times in δ₀²/D.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.special import exprel, logsumexp, ndtr

from selfreset.theory.particles import Floats

# Equally likely shares of the way to a partner. None is a uniform share between 0 and 1.
SHARES = {"midpoint": [0.5], "one-sided": [0.5, 0], "uniform": None, "copy": [1, 0]}

_MOST_NODES = 420  # of a first grid; with pairs, the cost grows with their cube
_COARSENING = 3  # the spacing grows by its least value over this many decay lengths
_FORCE_SAMPLES = 100_000  # so that a feature between two nodes still acts
_UNVISITED = 1e-11  # the share of the particles that a trimmed grid may leave out
_MOST_EVALUATIONS = 10_000  # of the equation; a front that crosses a fine grid would need more


class Returns(NamedTuple):
    """How often a particle returns, and where to, by its position."""

    rate: Callable[[Floats], Floats]
    destination: Callable[[Floats], Floats]

    def at(self, nodes: Floats) -> tuple[Floats, Floats]:
        """The rate is averaged over each node's cell, so that a step in it is seen."""
        within = np.arange(nodes.size)[:, None] + np.linspace(-15, 15, 16) / 32
        places = np.interp(within, np.arange(nodes.size), nodes)
        return self.rate(places).mean(axis=1), self.destination(nodes)


@dataclass(frozen=True)
class Cloud:
    """What moves the particles. A reset takes one ``fraction`` × a share of the way to another."""

    rho: float
    kernel: Callable[[Floats], Floats]
    shares: Sequence[float] | None = (0.5,)
    partition_noise: float = 0
    extrinsic_rate: float = 0
    force: Callable[[Floats], Floats] = np.zeros_like
    start: Sequence[float] = (0,)
    fraction: float = 1
    returns: Returns | None = None  # if not to the origin at extrinsic_rate, which is then a bound


class Grid(NamedTuple):
    """The number of nodes that lie to the left of each of many places."""

    place: Floats
    rank: Floats

    def nodes(self, through: float, coarseness: float = 1) -> Floats:
        counted = self.rank / coarseness
        first = np.interp(through, self.place, counted) % 1
        return np.interp(np.arange(first, counted[-1]), counted, self.place)

    def trimmed(self, nodes: Floats, masses: Floats) -> "Grid":
        """Only where this solution has been, and a little farther."""
        left, right = masses.cumsum(axis=1), masses[:, ::-1].cumsum(axis=1)[:, ::-1]
        visited = np.flatnonzero((np.minimum(left, right) > _UNVISITED).any(axis=0))
        low, high = nodes[np.clip(visited[[0, -1]] + [-4, 4], 0, len(nodes) - 1)]
        kept = (low <= self.place) & (self.place <= high)
        return Grid(self.place[kept], self.rank[kept] - self.rank[kept][0])

    def refined(self, total: float) -> "Grid":
        """With ``total`` nodes. Half of the new ones are evenly spaced."""
        even = (self.place - self.place[0]) / np.ptp(self.place)
        added = (total - self.rank[-1]) / 2
        return Grid(self.place, self.rank * (1 + added / self.rank[-1]) + added * even)


def on_arrays(function: Callable[[float], float]) -> Callable[[Floats], Floats]:
    """A user's function of one number. Whatever goes wrong with it is an ArithmeticError."""

    def values(points: Floats) -> Floats:
        try:
            found = np.vectorize(function, otypes=[float])(points)
        except (ArithmeticError, ValueError, IndexError, TypeError) as error:
            problem = f"a function of one place, on a grid wider than the cloud, raised {error!r}."
            raise ArithmeticError(problem) from error
        if not np.isfinite(found).all():
            raise ArithmeticError("a function is not finite all over the grid.")
        return np.asarray(found)

    return values


def first_grid(cloud: Cloud, duration: float, widened: float = 1, length: float = np.inf) -> Grid:
    """Finest where a cloud may sit: at its starts, between them, and where the force holds it.

    It resolves ``length``, or the cloud's decay length if that is less.
    """
    starts = np.quantile(cloud.start, np.linspace(0, 1, min(5, len(cloud.start))), method="nearest")
    spread = 2 + cloud.rho * cloud.partition_noise**2
    reach = 9 * np.sqrt(spread * duration) + 1 + abs(cloud.force(starts)).max() * duration
    reach = widened * (reach + 6 * cloud.partition_noise)
    homes = np.zeros(1 if cloud.extrinsic_rate else 0)
    homes = cloud.returns.destination(homes) if cloud.returns else homes
    low, high = min(0, starts[0], *homes) - reach, max(0, starts[-1], *homes) + reach
    probe = np.sinh(np.linspace(np.arcsinh(low), np.arcsinh(high), 40_001))
    pull = cloud.force(probe)
    wells = probe[1:][(pull[:-1] > 0) & (pull[1:] <= 0)]
    anchors = np.array([*starts, np.mean(cloud.start), *wells, *homes])
    # A cloud that slides far into a well needs a fine grid all the way.
    for start in starts if wells.size else ():
        anchors = np.append(anchors, np.linspace(start, wells[abs(wells - start).argmin()], 40))
    decay = 1 / np.sqrt(max(cloud.rho, 2 * cloud.extrinsic_rate, 8))
    around = np.concatenate([[-np.inf], np.sort(anchors), [np.inf]])
    above = np.searchsorted(around, probe)
    away = np.minimum(around[above] - probe, probe - around[above - 1])
    spacing = 0.11 * (np.clip(length, decay / 4, decay) + away / _COARSENING)
    counted = np.append(0, np.cumsum(np.diff(probe) / spacing[1:]))
    return Grid(probe, counted * min(1, _MOST_NODES / counted[-1]))


def evolve(
    cloud: Cloud,
    times: Floats,
    coarseness: float = 1,
    grid: Grid | None = None,
    start: Sequence[float] | None = None,
) -> tuple[Floats, Floats]:
    """The nodes, and the mass at each by (time, node). The error grows with ``coarseness`` squared.

    Another ``start`` than the cloud's own is solved on the same nodes.

    >>> nodes, masses = evolve(Cloud(rho=16, kernel=lambda d: 0.5 + 0 * d), np.array([5.0]))
    >>> round(float(masses[0] @ nodes**2), 2)
    0.5
    """
    # A node at the first start, so that a cloud from one point begins on it.
    nodes = (grid or first_grid(cloud, float(times[-1]))).nodes(min(cloud.start), coarseness)
    linear = motion(cloud.force, nodes, 1 + _FORCE_SAMPLES // nodes.size)
    identity, returning = sparse.eye_array(nodes.size), np.zeros(nodes.size)
    if cloud.returns:
        rates, homes = cloud.returns.at(nodes)
        linear += (shared_matrix(nodes, homes) - identity) @ sparse.diags_array(rates)
    else:  # as a constant source, the returns leave the matrix banded
        linear -= cloud.extrinsic_rate * identity
        returning = cloud.extrinsic_rate * _masses_of(nodes, [0.0])
    pairs = _Pairs(cloud, nodes, coarseness) if cloud.rho else None

    evaluations = count()

    def change(_: float, masses: Floats) -> Floats:
        if next(evaluations) > _MOST_EVALUATIONS:
            raise ArithmeticError("it takes too many steps in time.")
        return linear @ masses + returning + (pairs.change(masses) if pairs else 0)

    # The tolerance follows the spacing, so that comparing grids shows the error of the steps too.
    options: Any = {"rtol": 1e-5 * coarseness**2, "atol": 1e-12}
    if pairs:
        options |= {"method": "BDF", "jac": lambda _, masses: linear + pairs.jacobian(masses)}
    elif cloud.returns:
        options |= {"method": "BDF", "jac": linear}
    else:
        options |= {"method": "LSODA", "lband": 1, "uband": 1}
    first = _masses_of(nodes, cloud.start if start is None else start)
    solution = solve_ivp(change, (0, times[-1]), first, t_eval=times, **options)
    if not solution.success:
        raise ArithmeticError(solution.message)
    return nodes, solution.y.T


def cell_widths(nodes: Floats) -> Floats:
    gaps = np.diff(nodes)
    return (np.append(gaps, 0) + np.append(0, gaps)) / 2


def motion(force: Callable[[Floats], Floats], nodes: Floats, samples: int) -> sparse.csc_array:
    """Diffusion and the force, by Scharfetter and Gummel's fluxes, ``samples`` to a gap."""
    steps, widths = np.diff(nodes)[:, None] / samples, cell_widths(nodes)
    falls = force(nodes[:-1, None] + steps * (np.arange(samples) + 0.5)) * steps
    falls = np.clip(falls, -500 / samples, 500 / samples)
    before = falls.cumsum(axis=1) - falls
    resistance = logsumexp(-before, axis=1, b=steps * exprel(-falls))  # ln ∫ exp(potential)
    up = np.exp(-resistance) / widths[:-1]
    down = np.exp(-resistance - falls.sum(axis=1)) / widths[1:]
    leaving = np.append(up, 0) + np.append(0, down)
    return sparse.diags_array([up, -leaving, down], offsets=[-1, 0, 1], format="csc")


def _shared_out(nodes: Floats, positions: Floats) -> tuple[np.ndarray, Floats]:
    """Three nodes around each position, and shares of its mass that keep its mean and variance."""
    inside = np.clip(positions, nodes[0], nodes[-1])
    nearest = np.rint(np.interp(inside, nodes, np.arange(nodes.size))).astype(np.int32)
    around = np.clip(nearest, 1, nodes.size - 2) + np.arange(-1, 2, dtype=np.int32)[:, None]
    own, one, other = (np.roll(nodes[around], turn, axis=0) for turn in range(3))
    return around, (inside - one) * (inside - other) / ((own - one) * (own - other))


def shared_matrix(nodes: Floats, positions: Floats) -> sparse.csc_array:
    """The same shares, by (node, position)."""
    around, shares = _shared_out(nodes, positions)
    places = around.ravel(), np.tile(np.arange(positions.size), 3)
    return sparse.csc_array((shares.ravel(), places), shape=(nodes.size, positions.size))


def _masses_of(nodes: Floats, points: Sequence[float]) -> Floats:
    return np.asarray(shared_matrix(nodes, np.asarray(points, dtype=float)).mean(axis=1))


def pair_kernel(cloud: Cloud, nodes: Floats) -> Floats:
    """K by pair of nodes, averaged over the distances of their cells, so that a step is seen."""
    distance, widths = abs(nodes[:, None] - nodes), cell_widths(nodes)
    blur = np.hypot(widths[:, None], widths) / 2
    near, far = np.maximum(distance - blur, 0), distance + blur
    table = np.unique([0, 1, *np.geomspace(widths.min() / 10, far.max(), 20_000)])
    areas = cloud.kernel((table[1:] + table[:-1]) / 2) * np.diff(table)
    beyond = np.append(areas[::-1].cumsum()[::-1], 0)  # summed from afar, where K is tiny
    return (np.interp(near, table, beyond) - np.interp(far, table, beyond)) / (far - near)


class _Pairs:
    """What resets in pairs do to the masses at the nodes."""

    def __init__(self, cloud: Cloud, nodes: Floats, coarseness: float) -> None:
        self.size = size = nodes.size
        self.rates = cloud.rho * pair_kernel(cloud, nodes)
        self.scatter = _scatter(nodes, cloud.partition_noise)
        if cloud.shares is None:  # fewer points on a coarser grid, so that their error shows
            points, chances = np.polynomial.legendre.leggauss(round(8 / coarseness))
            shares = (points + 1) / 2
        else:
            shares, chances = np.array(cloud.shares), np.ones(len(cloud.shares))
        particle, partner = np.indices((size, size), dtype=np.int32).reshape(2, -1)
        ways = cloud.fraction * (nodes[partner] - nodes[particle])
        around, weights = _shared_out(nodes, (nodes[particle] + np.outer(shares, ways)).ravel())
        weights *= np.outer(chances / chances.sum(), self.rates).ravel()
        rows, copies = size * around.ravel(), 3 * len(shares)
        # The rates by ((destination, particle), partner), and the other way round.
        self.by_particle, self.by_partner = (
            sparse.csr_array(
                (weights.ravel(), (rows + np.tile(one, copies), np.tile(other, copies))),
                shape=(size**2, size),
            )
            for one, other in ((particle, partner), (partner, particle))
        )

    def change(self, masses: Floats) -> Floats:
        gain = (self.by_particle @ masses).reshape(self.size, -1) @ masses
        return self.scatter @ gain - masses * (self.rates @ masses)

    def jacobian(self, masses: Floats) -> Floats:
        gain = (self.by_particle @ masses + self.by_partner @ masses).reshape(self.size, -1)
        return self.scatter @ gain - np.diag(self.rates @ masses) - masses[:, None] * self.rates


def _scatter(nodes: Floats, noise: float) -> Floats:
    """Where the partition noise takes mass that has landed on each node, by (to, from)."""
    if not noise:
        return np.eye(nodes.size)
    score = (nodes[:, None] - nodes) / noise
    # The Gaussian's second antiderivative. Its differences share the mass out between neighbours.
    twice = noise * (score * ndtr(score) + np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi))
    below = np.diff(twice, axis=0) / np.diff(nodes)[:, None]
    return np.diff(below, axis=0, prepend=0, append=1)


def memory_of_position(cloud: Cloud, lags: Floats) -> Floats:
    """⟨χ(t)χ(t + lag)⟩/⟨χ²⟩ of one particle in the stationary state, without pairs.

    >>> trapped = Cloud(0, np.zeros_like, force=lambda position: -position)
    >>> round(float(memory_of_position(trapped, np.array([1.0]))[0] * np.e), 2)
    1.0
    """
    nodes = first_grid(cloud, duration=10).nodes(min(cloud.start))
    returns = _masses_of(nodes, [0.0])[:, None] - np.eye(nodes.size)
    change = motion(cloud.force, nodes, samples=1) + cloud.extrinsic_rate * returns
    balance = np.vstack([change, np.ones(nodes.size)])
    masses = np.linalg.lstsq(balance, np.eye(nodes.size + 1)[-1])[0]
    solution = solve_ivp(
        lambda _, weighted: change @ weighted,
        (0, lags[-1]),
        nodes * masses,
        "BDF",
        lags,
        jac=change,
        rtol=1e-6,
        atol=1e-12,
    )
    return nodes @ solution.y / (masses @ nodes**2)
