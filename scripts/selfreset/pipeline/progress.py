"""The share of a run's work that is done, and the time left, from its jobs' estimates."""

import time
from collections.abc import Callable, Mapping

_TRUSTED_SECONDS = 20  # estimates count as right until this much work has shown otherwise

Waiting = Callable[[], Mapping[int, float]]  # the estimated seconds of each unfinished job, by id


def spoken(seconds: float) -> str:
    """A duration, no more precisely than it is known.

    >>> [spoken(seconds) for seconds in (3, 42, 140, 400, 30_000)]
    ['5 s', '40 s', '2.5 min', '7 min', '8.3 h']
    """
    if seconds < 90:
        return f"{max(5, 5 * round(seconds / 5))} s"
    if seconds < 300:
        return f"{round(seconds / 30) / 2:g} min"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    """Learns from the finished jobs how fast this machine is. ``slots`` jobs run at once."""

    def __init__(
        self, waiting: Waiting, slots: int, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._waiting, self._slots, self._clock = waiting, slots, clock
        self._running: dict[int, float] = {}
        self._finished: set[int] = set()
        self._estimated = self._taken = self._share = 0.0
        self._estimates = dict(waiting())

    def start(self, job: int) -> None:
        self._running[job] = self._clock()

    def finish(self, job: int) -> None:
        self._finished.add(job)
        if job in self._running:
            self._estimated += self._estimates.get(job, 0)
            self._taken += self._clock() - self._running.pop(job)
        # A download can change which jobs there are.
        self._estimates = dict(self._waiting())

    def state(self) -> tuple[float, float]:
        """The share of the work that is done, and the seconds left."""
        slowness = (self._taken + _TRUSTED_SECONDS) / (self._estimated + _TRUSTED_SECONDS)
        ages = {job: self._clock() - start for job, start in self._running.items()}
        left = [
            max(slowness * seconds - ages.get(job, 0), 0.1 * seconds)
            for job, seconds in self._estimates.items()
            if job not in self._finished
        ]
        done = self._taken + sum(ages.values())
        # When the estimates grow, the share stands still. A bar that went back would alarm.
        self._share = max(self._share, done / (done + sum(left)) if sum(left) else 1.0)
        return self._share, max([sum(left) / self._slots, *left])
