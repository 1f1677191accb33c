"""What compiled code tells Python besides the particles: its counts, and a function's fault."""

import numpy as np

from selfreset.errors import InputError
from selfreset.runtime.random.lanes import Record

_LAYOUT = np.dtype(
    [
        ("fault", np.int64),  # one of those below, or 0
        ("value", np.float64),  # that the function gave
        ("logged", np.int64),  # resets, in this burst
        # Of the search that is under way: its number, how far it has got, and what it has cost.
        ("run", np.int64),
        ("now", np.float64),
        ("events", np.float64),
        ("resets", np.int64),
        ("found", np.int64),
    ]
)
RATE, PAUSE, TARGET, NO_DISTANCE, POSITION = range(1, 6)
_FAULTS = {
    RATE: "rate: gave {:g}, and must lie between 0 and rate_bound",
    PAUSE: "pause: gave {:g}, and must give a finite time of 0 or more",
    TARGET: "target: gives no number",
    NO_DISTANCE: "target: must give the distance to the shape, but changes {:.3g} times as fast "
    "as the position does",
}


def new_tally() -> Record:
    return np.zeros(1, _LAYOUT)[0]


def raise_fault(tally: Record) -> None:
    """But for `POSITION`, whose cause only the engine can name."""
    if message := _FAULTS.get(int(tally["fault"])):
        raise InputError(message.format(float(tally["value"])))
