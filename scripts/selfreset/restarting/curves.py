"""The mean time under restart, the best interval between restarts, and what it gains."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from selfreset.restarting.sample import Sample

FEWEST = 10  # runs that must finish within an interval, for it to have a value
FINEST = 5  # steps of the times' grid that an interval must span

# From the times, the mean intervals between restarts and the overhead: for each interval and run,
# the chance that the run finishes before its restart, and the mean time that the attempt takes.
Protocol = Callable[[np.ndarray, np.ndarray, float], tuple[np.ndarray, np.ndarray]]


def poisson(times: np.ndarray, waits: np.ndarray, overhead: float) -> tuple[np.ndarray, np.ndarray]:
    exponent = -times / waits[:, None]
    return np.exp(exponent), -np.expm1(exponent) * (waits[:, None] + overhead)


def sharp(times: np.ndarray, periods: np.ndarray, overhead: float) -> tuple[np.ndarray, np.ndarray]:
    in_time = times <= periods[:, None]
    return in_time.astype(float), np.where(in_time, times, periods[:, None] + overhead)


class Estimate(NamedTuple):
    value: float
    error: float


@dataclass
class Curve:
    """The mean time to finish, which is the time of an attempt over its chance of success."""

    protocol: Protocol
    intervals: np.ndarray
    sample: Sample
    overhead: float
    step: float  # of the grid on which the times were noted

    def __post_init__(self) -> None:
        self._success, self._cost = self.protocol(self.sample.times, self.intervals, self.overhead)
        self.time, self._finishers = self._measured(self.sample)
        # A time on a grid may be off by anything up to a step, and all in the same direction.
        self._rounding = self.step / np.sqrt(3) / self.intervals

    def _measured(self, sample: Sample) -> tuple[np.ndarray, np.ndarray]:
        """The mean times, and the effective number of finished runs on which each rests."""
        done = sample.counts * sample.finished
        time = (sample.shares @ self._cost.T) / (sample.shares @ self._success.T)
        return time, np.nan_to_num((done @ self._success.T) ** 2 / (done @ self._success.T**2))

    @cached_property
    def flaws(self) -> np.ndarray:
        """For each interval, what the times are too much of to give it a value; or ""."""
        chance = self._success @ self.sample.shares
        # The runs that outlast the sample count as if they finished at its end, but may never do.
        doubt = self.sample.hidden * self._success[:, -1] / (chance * (1 - chance))
        flaws = {
            "coarse": self.intervals < FINEST * self.step * (1 - 1e-9),
            "few": self._finishers < FEWEST,
            "censored": (self.sample.hidden > 0) & ~(doubt < 0.5 / np.sqrt(self._finishers)),
        }
        return np.select(list(flaws.values()), list(flaws), "")

    @cached_property
    def _influence(self) -> np.ndarray:
        """How much each run changes the logarithm of the mean time."""
        cost, success = self._cost @ self.sample.shares, self._success @ self.sample.shares
        return self._cost / cost[:, None] - self._success / success[:, None]

    @property
    def error(self) -> np.ndarray:
        return self.time * np.hypot(self.sample.error(self._influence), self._rounding)

    def _choice(self, sample: Sample, fewest: float) -> np.ndarray:
        """The index of the best interval, or the one past the last if no restart is best."""
        time, finishers = self._measured(sample)
        # A dip that rests on a few lucky runs must not win, so some standard errors are added to
        # each time. More runs offer more such dips.
        caution = np.log10(self.sample.counts.sum()) / 2
        scores = time * (1 + caution * np.hypot(finishers**-0.5, self._rounding))
        scores[(finishers < fewest) | ~np.isin(self.flaws, ["", "few"])] = np.inf
        never = sample.mean * (1 + caution / np.sqrt(sample.counts @ sample.finished))
        # A period that is longer than every run ties with no restart.
        return np.concatenate([scores, never[..., None] * (1 - 1e-9)], axis=-1).argmin(axis=-1)

    def best(self, halves: Sample) -> Estimate:
        """The best interval, which is infinite if it is best not to restart."""
        choice = self._choice(self.sample, FEWEST)
        if choice == len(self.intervals):
            return Estimate(np.inf, np.nan)

        def time(logarithm: float) -> float:
            return replace(self, intervals=np.exp([logarithm])).time.item()

        # The cautious choice lies on the long side of its dip, so look for the bottom nearby.
        logarithms = np.log(self.intervals)
        near = (abs(logarithms - logarithms[choice]) < np.log(2)) & (self.flaws == "")
        lowest = np.where(near, self.time, np.inf).argmin()
        around = logarithms[near & (abs(np.arange(len(near)) - lowest) <= 1)]
        refined = minimize_scalar(time, bounds=(around[0], around[-1]), method="bounded").x
        best = min(refined, logarithms[lowest], key=time)  # a sharp curve has steps
        others = logarithms[np.minimum(self._choice(halves, FEWEST / 2), len(logarithms) - 1)]
        spread = np.sqrt(np.mean((others - best) ** 2) + (logarithms[1] - logarithms[0]) ** 2 / 12)
        return Estimate(np.exp(best), np.exp(best) * spread)

    def speed_up(self, halves: Sample) -> Estimate:
        """One half of the runs chooses the interval, and the other half says what it gains."""
        choices = self._choice(halves, FEWEST / 2)
        gains = halves.mean[:, None] / self._measured(halves)[0]
        gains = np.column_stack([gains, np.ones(len(gains))])
        gain = gains[::-1][np.arange(len(gains)), choices].mean()
        influence = self.sample.times / self.sample.mean - self._influence
        # The error of a single half, which is √2 times that of all runs. Averaging over the
        # splits lowers it, but by an unknown amount, since they share their runs.
        errors = np.hypot(np.sqrt(2) * self.sample.error(influence), self._rounding)
        return Estimate(gain, gain * np.sqrt(np.mean(np.append(errors, 0)[choices] ** 2)))
