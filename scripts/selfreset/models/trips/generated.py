"""Made-up trips, for a run that names no file."""

import numpy as np

GENERATED = (
    "These trips are generated, and of no real city. For your own, name their file as trips."
)
_STATIONS, _TRIPS = 60, 20_000
_RIDE_KM = 1.5
_SLOPE = 0.1  # how much more a station attracts for each km to the south


def generated_trips() -> np.ndarray:
    """Rows of four coordinates, in a town on a slope where riders prefer short trips downhill."""
    rng = np.random.default_rng(0)
    km = rng.normal(0, 1.2, (_STATIONS, 2))
    size = rng.lognormal(0, 0.6, _STATIONS)
    apart = np.linalg.norm(km[:, None] - km, axis=-1)
    weight = np.outer(size, size * np.exp(-_SLOPE * km[:, 0])) * np.exp(-apart / _RIDE_KM)
    ends = np.divmod(rng.choice(weight.size, _TRIPS, p=weight.ravel() / weight.sum()), _STATIONS)
    return np.hstack([km[end] / 111 for end in ends])
