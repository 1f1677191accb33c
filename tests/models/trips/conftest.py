import numpy as np
import pandas as pd
import pytest

# Four stations, a kilometre or so apart, and the trips from each to each.
STATIONS = np.array([[48.1, 11.5], [48.1, 11.5135], [48.1, 11.531], [48.111, 11.51]])
COUNTS = np.array([[2, 30, 9, 4], [6, 0, 25, 3], [4, 7, 1, 12], [15, 2, 3, 0]])


@pytest.fixture(scope="session")
def town():
    origin, goal = np.divmod(np.repeat(np.arange(COUNTS.size), COUNTS.ravel()), len(COUNTS))
    names = ["start_lat", "start_lng", "end_lat", "end_lng"]
    table = pd.DataFrame(np.hstack([STATIONS[origin], STATIONS[goal]]), columns=names)
    return table.assign(rider="rider-4711", station="Müllerstraße, Süd")


@pytest.fixture(scope="session")
def timed(town):
    """Unsorted, over the turn of a month, and on a coarse clock so that many times are equal."""
    rng, step = np.random.default_rng(2), pd.Timedelta("45min")
    start = pd.Timestamp("2024-01-31") + step * pd.Series(rng.integers(100, size=len(town)))
    end = start + step * rng.integers(6, size=len(town))
    return town.assign(ride_id=town.index, started_at=start, ended_at=end)


@pytest.fixture(scope="session")
def real_trips(root):
    if not (root / "resources/trips").is_dir():
        pytest.skip("needs real trips in resources/trips")
    return root / "resources/trips"
