"""Made-up trips, for a run that names no file."""

import numpy as np
import pandas as pd

from selfreset.models.trips.columns import ROLES

GENERATED = (
    "These trips are generated, and of no real city. For your own, name their file as trips."
)
_STATIONS, _TRIPS_A_DAY = 60, 700
_RIDE_KM, _MINUTES_PER_KM = 1.5, 6
_SLOPE = 0.1  # how much more a station attracts for each km to the south


def generated_trips(count: int) -> pd.DataFrame:
    """A town on a slope. Riders prefer short trips downhill, and make those in the morning."""
    rng = np.random.default_rng(0)
    km = rng.normal(0, 1.2, (_STATIONS, 2))
    size = rng.lognormal(0, 0.6, _STATIONS)
    apart = np.linalg.norm(km[:, None] - km, axis=-1)
    weight = np.outer(size, size * np.exp(-_SLOPE * km[:, 0])) * np.exp(-apart / _RIDE_KM)
    ends = np.divmod(rng.choice(weight.size, count, p=weight.ravel() / weight.sum()), _STATIONS)
    hour = rng.normal(np.where(km[ends[1], 0] < km[ends[0], 0], 10, 16), 3) % 24
    start = np.rint(60 * (24 * rng.integers(-(-count // _TRIPS_A_DAY), size=count) + hour))
    return pd.DataFrame(np.hstack([km[end] / 111 for end in ends]), columns=ROLES).assign(
        start_time=pd.Timestamp("2024-01-01") + pd.to_timedelta(start, "min"),
        duration_minutes=np.rint(5 + _MINUTES_PER_KM * apart[ends]),
    )
