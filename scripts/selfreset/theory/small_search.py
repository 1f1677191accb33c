"""The cooperative search of two or three particles, for any smooth kernel.

The joint density of all positions obeys a linear equation, with the searchers absorbed at the
target. It is solved on three lattices, and extrapolated to a spacing of 0.
"""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from selfreset.theory.pair import KernelFunction
from selfreset.theory.particles import Floats

_WIDTHS = 3.8  # of a free particle; the lattice reflects beyond them
_REFINEMENTS = (2, 3, 4)
_MOST_WORK = 1e8  # sites times steps, which take about two seconds


class Search(NamedTuple):
    n: int
    rho: float
    kernel: KernelFunction
    target: float
    time_cap: float
    drift: float = 0.0
    searchers: int = 1
    extrinsic_rate: float = 0.0
    rule: str = "midpoint"  # or "one-sided"

    @property
    def spacings(self) -> int:
        """Between the start and the target, before refining. Two particles can afford more."""
        resetting = self.rho + 2 * self.extrinsic_rate
        lengths = self.target * max(
            1 / 1.5, math.sqrt(resetting) / 4, abs(self.drift), 1 / self.target
        )
        return math.ceil(lengths * (1.5 if self.n == 2 else 1))

    @property
    def steps(self) -> int:
        """Before refining; so many that no site loses more than it holds in one."""
        resetting = self.rho * (self.n - 1) / 2 + self.n * self.extrinsic_rate
        hopping = 2 * self.n * (self.spacings / self.target) ** 2
        fastest = hopping + resetting / _REFINEMENTS[0] ** 2
        return math.ceil(1.25 * fastest * self.time_cap)

    @property
    def reach(self) -> int:
        """Of the lattice from the start, in distances to the target."""
        farthest = _WIDTHS * math.sqrt(2 * self.time_cap) + abs(self.drift) * self.time_cap
        return math.ceil(farthest / self.target)

    @property
    def tractable(self) -> bool:
        if self.n > 3 or not self.target**2 / 2 <= self.time_cap <= 10 * self.target**2:
            return False
        sites = (2 * self.reach * self.spacings * _REFINEMENTS[-1]) ** self.n / 2
        return sites * self.steps * _REFINEMENTS[-1] ** 2 <= _MOST_WORK


def outcome(search: Search) -> tuple[Floats, Floats]:
    """The share that reaches the cap and the searchers' mean resets; then their errors.

    >>> free = Search(2, rho=0, kernel=np.ones_like, target=1, time_cap=1)
    >>> outcome(free)[0].round(3).tolist()  # erf(1/2)
    [0.52, 0.0]
    """
    values = np.array([outcome_on_lattice(search, each) for each in _REFINEMENTS])
    squares = np.square(_REFINEMENTS)[:, None]
    rough, fine = np.diff(squares * values, axis=0) / np.diff(squares, axis=0)
    return fine, np.abs(fine - rough) + 5e-4 * fine


def outcome_on_lattice(search: Search, refinement: int = _REFINEMENTS[0]) -> Floats:
    """As `outcome`, with an error that falls as the square of ``refinement``."""
    rates, own_rate, start = _lattice(search, search.spacings * refinement)
    # The time step shrinks as the squared spacing does, so one extrapolation removes both errors.
    steps = search.steps * refinement**2
    step, resets = search.time_cap / steps, 0.0
    chance = (np.arange(len(own_rate)) == start).astype(float)
    for _ in range(steps):
        resets += step * (own_rate @ chance)
        chance += step * (rates @ chance)
    return np.array([chance.sum(), resets])


def _lattice(search: Search, spacings: int) -> tuple[csr_array, Floats, int]:
    """The rates by (to, from), the searchers' rate of resets, and the starting site."""
    n, k, spacing = search.n, search.searchers, search.target / spacings
    origin = search.reach * spacings
    shape = [origin + spacings] * k + [2 * origin + 1] * (n - k)
    sites = np.indices(shape, dtype=np.int32).reshape(n, -1)
    here = np.arange(sites.shape[1], dtype=np.int32)
    leaving, own_rate, entries = np.zeros(here.size), np.zeros(here.size), []

    def jump(movers: list[int], goal: np.ndarray | int, rate: Floats) -> None:
        after = sites.copy()
        after[movers] = goal
        searching = after[:k].max(axis=0) < shape[0]
        there = np.ravel_multi_index(tuple(after[:, searching]), shape, mode="clip")
        entries.append((rate[searching], there.astype(np.int32), here[searching]))
        leaving[:] += rate

    for particle in range(n):
        for way in (-1, 1):
            hopping = spacing**-2 + way * search.drift / (2 * spacing)
            jump([particle], sites[particle] + way, np.full(here.size, hopping))
        if search.extrinsic_rate:
            jump([particle], origin, np.full(here.size, search.extrinsic_rate))
    own_rate += k * search.extrinsic_rate
    for i, j in combinations(range(n), 2):
        rate = search.rho / n * search.kernel(spacing * np.abs(sites[i] - sites[j]))
        own_rate += rate * ((i < k) + (j < k))
        for rounding in (0, 1):  # a midpoint between two sites is shared between them
            sides = [[i, j]] if search.rule == "midpoint" else [[i], [j]]
            for movers in sides:
                jump(movers, (sites[i] + sites[j] + rounding) // 2, rate / 2 / len(sides))
    values, to, source = map(np.concatenate, zip(*entries, (-leaving, here, here), strict=True))
    rates = coo_array((values, (to, source)), shape=(here.size,) * 2).tocsr()
    return rates, own_rate, int(np.ravel_multi_index((origin,) * n, shape))
