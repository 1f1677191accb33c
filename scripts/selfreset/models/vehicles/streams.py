"""One random stream for each fleet: NumPy's SFC64, inlined, since a call would cost a ride."""

import numpy as np

from selfreset.models.jit import inlined

_NEVER = 2.0**62


def seeded_streams(seed: int, fleets: int) -> np.ndarray:
    """A state for each fleet, which does not depend on how many fleets follow it."""
    streams = np.ones((fleets, 4), dtype=np.uint64)
    streams[:, :3] = (
        np.random.SeedSequence(seed).generate_state(3 * fleets, np.uint64).reshape(-1, 3)
    )
    return streams


@inlined
def next_word(stream: np.ndarray) -> np.uint64:
    a, b, c, count = stream[0], stream[1], stream[2], stream[3]
    word = a + b + count
    stream[0] = b ^ (b >> np.uint64(11))
    stream[1] = c + (c << np.uint64(3))
    stream[2] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + word
    stream[3] = count + np.uint64(1)
    return word


@inlined
def uniform(stream: np.ndarray) -> float:
    """In [0, 1)."""
    return float(np.int64(next_word(stream) >> np.uint64(11))) * 2.0**-53


def skip_scale(probability: float) -> float:
    """What `skipped` needs for trials that succeed with this probability."""
    with np.errstate(divide="ignore", over="ignore"):
        return float(1 / np.log1p(-probability)) if probability else -np.inf


@inlined
def skipped(stream: np.ndarray, scale: float) -> int:
    """The failures before the next success: one draw in place of one for each vehicle."""
    if scale == -np.inf:
        return int(_NEVER)
    return int(min(np.log(1 - uniform(stream)) * scale, _NEVER))
