"""Trips between places, as plain arrays."""

import hashlib
from dataclasses import dataclass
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
    path: str | None = None  # this and the next two say how to load them again
    columns: list[str] | None = None
    cell: float | None = None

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

    def __repr__(self) -> str:
        size = f"{self.n_trips:,} trips, {self.n_places:,} places"
        return f"<Trips: {'; '.join(part.rstrip('.') for part in [size, *self.notices])}>"
