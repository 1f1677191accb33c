"""Trips between places, as plain arrays."""

import hashlib
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from numpy import ndarray


@dataclass(frozen=True, eq=False, repr=False)
class Trips:
    """Trips among places that can all be reached from each other. `load_trips` makes them."""

    ends: "ndarray"  # (trip, end): the indices of the origin and the destination, sorted
    departures: "ndarray"  # (place)
    degrees: "ndarray"  # (place, axis): latitude and longitude
    position: "ndarray"  # (place, axis): km east and north
    notices: list[str]  # what was left out or assumed
    path: str | None = None  # this and the next four say how to load them again
    columns: list[str] | None = None
    cell: float | None = None
    stations: str | None = None
    date_order: str | None = None
    _: KW_ONLY
    names: list[str]  # (place)
    recorded: "ndarray"  # as `ends`, for the trips that have a time and in the order of that time
    events: "ndarray"  # in their order: 2i is the start of the recorded trip i, and 2i + 1 its end
    untimed: str  # why no trip is recorded, if none is

    @property
    def n_trips(self) -> int:
        return len(self.ends)

    @property
    def n_places(self) -> int:
        return len(self.position)

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of the trips and places, however the file was saved or sorted."""
        digest = hashlib.sha256(self.ends.data)
        digest.update(self.degrees.round(6).data)
        return digest.hexdigest()

    @cached_property
    def timed_checksum(self) -> str:
        """As `checksum`, with the order of the trips."""
        parts = self.checksum.encode(), self.recorded.tobytes(), self.events.tobytes()
        return hashlib.sha256(b"".join(parts)).hexdigest()

    def __repr__(self) -> str:
        size = f"{self.n_trips:,} trips, {self.n_places:,} places"
        return f"<Trips: {'; '.join(part.rstrip('.') for part in [size, *self.notices])}>"
