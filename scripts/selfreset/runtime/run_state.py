"""What a simulation holds between two bursts, listed so that a checkpoint can save it.

A *piece* is a share of a simulation that is independent of the others: one replica, or a few small
ones. A thread works on it in *bursts*, each one call of compiled code, which cannot be interrupted.
"""

from collections import Counter
from collections.abc import Sequence
from contextvars import ContextVar
from typing import Any, Protocol

import numpy as np

from selfreset.parameters.base import Parameters


class Saver(Protocol):
    """What a run asks of a checkpoint."""

    def load(self, state: "RunState", parameters: Parameters) -> None: ...
    def restore(self, piece: int, variables: Sequence[Any]) -> None: ...
    def is_due(self) -> bool: ...
    def save(self) -> None: ...


# Set by `with Checkpoint(...)`, so that no engine needs to know of files.
CHECKPOINT: ContextVar[Saver | None] = ContextVar("checkpoint", default=None)


class RunState:
    """``results`` are the contiguous arrays that the pieces write to.

    Loading a checkpoint overwrites them in place, and likewise all that a piece passes to `track`.
    """

    def __init__(self, *results: np.ndarray) -> None:
        self.checkpoint = CHECKPOINT.get()
        self.results = results
        self.logs: list[np.ndarray] = []  # for results whose length is not known beforehand
        self.finished: set[int] = set()
        self.bursts: Counter[int] = Counter()  # how many each unfinished piece has done
        self.tracked: dict[int, tuple[Any, ...]] = {}
        self.share = 0.0  # how much of the run is done

    def track(self, piece: int, *variables: Any) -> int:
        """Name all that a piece carries from burst to burst, and get the number of bursts to skip.

        A variable is a contiguous array, a NumPy record or a NumPy random generator.
        """
        if self.checkpoint and self.bursts[piece]:
            self.checkpoint.restore(piece, variables)
        self.tracked[piece] = variables
        return self.bursts[piece]

    def finish(self, piece: int) -> None:
        self.finished.add(piece)
        self.bursts.pop(piece, None)
        self.tracked.pop(piece, None)
