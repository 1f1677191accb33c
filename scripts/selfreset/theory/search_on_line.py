"""One Brownian searcher on a line, under any force and any returns that depend on its place.

The Laplace transform Q of its survival, by where it starts, obeys the backward equation

    sQ = 1 + DQ″ + FQ′ + r·(e^(−sd)·Q(χ̂) + (1 − e^(−sd))/s − Q),

where a return leads to χ̂ after the delay d. At s = 0, Q is the mean time.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from selfreset.theory import line
from selfreset.theory.laplace import Complexes, Transform
from selfreset.theory.particles import Floats

LEAST_ERROR = 1e-5  # that is ever claimed, since three grids can agree by chance
_SPACING = 0.004  # at the start, in units of the distance to the nearest end
_REACH = 200  # of an open side, in the same units


class End(NamedTuple):
    """Of the stretch that a searcher moves in: a target, or else a wall or infinity."""

    place: float
    target: int | None = None


class Searcher(NamedTuple):
    start: float
    ends: tuple[End, End]
    diffusion: float
    force: Callable[[Floats], Floats]
    returns: line.Returns
    pause: float = 0
    return_speed: float = np.inf


def transform(searcher: Searcher, coarseness: float = 1) -> Transform:
    """The transforms of the survival, and of the density of arrivals times the target's index.

    >>> returns = line.Returns(rate=np.ones_like, destination=lambda position: position / 2)
    >>> halving = Searcher(0, (End(-np.inf), End(1, 0)), 1, np.zeros_like, returns)
    >>> round(float(transform(halving)(np.zeros(1))[0, 0].real), 4)
    2.3168
    """
    nodes = _nodes(searcher, coarseness)
    motion = line.motion(lambda x: searcher.force(x) / searcher.diffusion, nodes, samples=8)
    rates, homes = searcher.returns.at(nodes)
    if ((homes < nodes[0]) | (homes > nodes[-1]))[rates > 0].any():
        raise ArithmeticError("a return leads out of the stretch that holds the start.")
    jumps = line.shared_matrix(nodes, homes).T
    delays = searcher.pause + abs(nodes - homes) / searcher.return_speed
    index = np.full(nodes.size, np.nan)
    index[[0, -1]] = [np.nan if end.target is None else end.target for end in searcher.ends]
    searching = np.isnan(index)
    leaving = sparse.diags_array(rates) - searcher.diffusion * motion.T
    leaving = sparse.diags_array(1.0 * searching) @ leaving
    rates = rates * searching

    def solved(s: complex) -> Complexes:
        matrix = leaving + sparse.diags_array(np.where(searching, s, 1))
        matrix -= sparse.diags_array(rates * np.exp(-s * delays)) @ jumps
        away = -np.expm1(-s * delays) / s if s else delays
        sources = np.column_stack([searching + rates * away, np.nan_to_num(index)])
        return np.asarray(spsolve(matrix.tocsc(), sources)[nodes.searchsorted(searcher.start)])

    return lambda s: np.array([solved(each) for each in s.ravel()]).T.reshape(2, *s.shape)


def _nodes(searcher: Searcher, coarseness: float) -> Floats:
    """A finer grid also reaches farther, so that comparing grids shows if the far end matters."""
    ways = np.array([end.place for end in searcher.ends]) - searcher.start
    scale = min(
        abs(way) for way, end in zip(ways, searcher.ends, strict=True) if end.target is not None
    )
    spans = np.arcsinh(np.where(np.isinf(ways), _REACH / coarseness**2, abs(ways) / scale))
    left, right = (
        np.sinh(np.linspace(0, span, 1 + round(np.ceil(span / _SPACING / 2) * 2 / coarseness)))
        for span in spans
    )
    return searcher.start + scale * np.append(-left[:0:-1], right)
