"""What a simulation holds between two bursts, listed so that a checkpoint can save it."""

from collections import Counter
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from selfreset.runtime.checkpoint import Checkpoint

# Set by `with Checkpoint(...)`, so that no engine needs to know of files.
CHECKPOINT: "ContextVar[Checkpoint | None]" = ContextVar("checkpoint", default=None)


class RunState:
    """``results`` are the contiguous arrays that the pieces write to.

    Loading a checkpoint overwrites them in place, and likewise all that a piece passes to `track`.
    """

    def __init__(self, *results: np.ndarray) -> None:
        self.checkpoint = CHECKPOINT.get()
        self.results = results
        self.logs: list[np.ndarray] = []  # for results whose length is not known beforehand
        self.finished: set[int] = set()
        self.bursts: Counter[int] = Counter()  # that each piece under way has done
        self.tracked: dict[int, tuple[Any, ...]] = {}
        self.share = 0.0  # of the run that is done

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
