"""One random stream for each fleet: NumPy's SFC64, inlined, since a call would cost a ride."""

import numpy as np

from selfreset.runtime.jit import inlined

_NEVER = 2.0**62

State = tuple[np.uint64, np.uint64, np.uint64, np.uint64]


def seeded_streams(seed: int, fleets: int) -> np.ndarray:
    """A state for each fleet, which does not depend on how many fleets follow it."""
    streams = np.ones((fleets, 4), dtype=np.uint64)
    streams[:, :3] = (
        np.random.SeedSequence(seed).generate_state(3 * fleets, np.uint64).reshape(-1, 3)
    )
    return streams


@inlined
def _advanced(state: State) -> tuple[np.uint64, State]:
    a, b, c, count = state
    word = a + b + count
    turned = (c << np.uint64(24)) | (c >> np.uint64(40))
    return word, (b ^ (b >> np.uint64(11)), c * np.uint64(9), turned + word, count + np.uint64(1))


@inlined
def fill_words(stream: np.ndarray, words: np.ndarray) -> None:
    state = stream[0], stream[1], stream[2], stream[3]
    for index in range(len(words)):
        words[index], state = _advanced(state)
    stream[0], stream[1], stream[2], stream[3] = state


@inlined
def uniform(stream: np.ndarray) -> float:
    """In [0, 1)."""
    word, state = _advanced((stream[0], stream[1], stream[2], stream[3]))
    stream[0], stream[1], stream[2], stream[3] = state
    return float(np.int64(word >> np.uint64(11))) * 2.0**-53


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
