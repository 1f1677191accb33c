"""The distribution of times that may be censored, and averages over it with their errors."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

_GROUPS = 1000  # a group holds at most this fraction of the runs, unless their times are equal
_WIDTH = 0.01  # and its times differ by at most this share


@dataclass(frozen=True)
class Sample:
    """Runs in groups of nearly the same time, so that the work hardly grows with their number.

    ``counts`` may have a row for each of several samples, which then share the groups.
    """

    times: np.ndarray  # ascending
    finished: np.ndarray  # false for a group of censored runs
    counts: np.ndarray

    @classmethod
    def of(cls, times: np.ndarray, censored: np.ndarray, edges: np.ndarray) -> Self:
        """No group reaches across one of the ``edges``."""
        done, done_counts = _grouped(times[~censored], edges)
        lost, lost_counts = _grouped(times[censored], edges)
        # A run that was censored at some time has outlasted one that finished then.
        both = np.concatenate([done, np.nextafter(lost, np.inf)])
        order = np.argsort(both, kind="stable")
        counts = np.concatenate([done_counts, lost_counts])
        return cls(both[order], order < len(done), counts[order])

    def halves(self, splits: int, rng: np.random.Generator) -> Self:
        """Random halves. Read backwards, the rows hold the other half of each."""
        first = rng.multivariate_hypergeometric(self.counts, self.counts.sum() // 2, splits)
        return replace(self, counts=np.concatenate([first, (self.counts - first)[::-1]]))

    @cached_property
    def _at_risk(self) -> np.ndarray:
        return np.maximum(np.cumsum(self.counts[..., ::-1], axis=-1)[..., ::-1], 1)

    @cached_property
    def _hazard(self) -> np.ndarray:
        """The last runs count as finished, which makes the mean a lower bound if they are not."""
        return self.counts * (self.finished | (self.counts == self._at_risk)) / self._at_risk

    @cached_property
    def shares(self) -> np.ndarray:
        """Kaplan and Meier's estimate. That of SciPy takes neither counts nor several samples."""
        return -np.diff(np.cumprod(1 - self._hazard, axis=-1), axis=-1, prepend=1)

    @property
    def mean(self) -> np.ndarray:
        return self.shares @ self.times

    @property
    def hidden(self) -> float:
        """The share of runs that outlast every time in the sample."""
        return 0.0 if self.finished[-1] else float(self.shares[-1])

    def error(self, values: np.ndarray) -> np.ndarray:
        """The standard error of ``values @ shares``, by Greenwood's formula.

        Without censoring this is the standard deviation over the root of the number of runs.
        """
        later = np.cumsum((values * self.shares)[..., ::-1], axis=-1)[..., -2::-1]
        surviving = np.cumsum(self.shares[::-1])[-2::-1]
        hazard, at_risk = self._hazard[:-1], self._at_risk[:-1]
        effect = values[..., :-1] * surviving - later
        return np.sqrt(effect**2 @ (hazard / (1 - hazard) / at_risk))


def _grouped(times: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean time of each group, and its number of runs."""
    if not times.size:
        return times, np.zeros(0, dtype=int)
    times = np.sort(times)
    steps = np.floor(np.log(times[times > 0]) / _WIDTH)
    widths = np.exp(_WIDTH * steps[np.diff(steps, prepend=-np.inf) > 0])
    bounds = np.concatenate([edges, widths, times[:: 1 + len(times) // _GROUPS], [0, np.inf]])
    ends = np.unique(np.append(0, np.searchsorted(times, bounds, side="right")))
    means = np.add.reduceat(times, ends[:-1]) / np.diff(ends)
    # Rounding must not carry a mean across an edge.
    return np.clip(means, times[ends[:-1]], times[ends[1:] - 1]), np.diff(ends)


def grid_step(times: np.ndarray) -> float:
    """The step of the grid on which the times were noted, or 0 if no two are equal.

    >>> grid_step(np.array([0.5, 1.5, 1.5, 2, 4])), grid_step(np.array([0.5, 1.5, 2]))
    (0.5, 0.0)
    """
    values, counts = np.unique(times, return_counts=True)
    repeated = counts > 1
    if not repeated.any():
        return 0.0
    if repeated.sum() > 2 and counts[repeated].sum() > len(times) / 2:
        values = values[repeated]  # a few times off the grid do not make it finer
    gaps = np.diff(values, prepend=0)
    # The difference of two readings of a clock is not exact.
    return float(min(gaps[gaps > 1e-5 * values], default=0))
