"""A cleaned street network, as plain arrays."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np
import xarray as xr

AXES = ["east", "north"]

# Each array's dimensions, long name and units.
_ARRAYS = {
    "osm_id": (("junction",), "the junction's id in the street file", "1"),
    "latitude": (("junction",), "latitude", "degrees_north"),
    "longitude": (("junction",), "longitude", "degrees_east"),
    "position": (("junction", "axis"), "position on the map", "km"),
    "strongly_connected": (("junction",), "in the largest strongly connected part", "1"),
    "in_quarter": (("junction",), "in the preferred quarter", "1"),
    "ends": (("street", "end"), "indices of the junctions that the street joins", "1"),
    "length": (("street", "end"), "length from this end; infinite against a one-way rule", "km"),
    "outline": (("vertex", "axis"), "outline of the quarter; NaN between its rings", "km"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Streets:
    """A connected network with no loops and no duplicate streets.

    ``facts`` says where it came from and holds the `notices`; it becomes a Dataset's attributes.

    >>> from selfreset.streets.stand_in import stand_in_city
    >>> streets = stand_in_city(junctions=200)
    >>> Streets.from_dataset(streets.to_dataset()).checksum == streets.checksum
    True
    """

    osm_id: np.ndarray
    latitude: np.ndarray
    longitude: np.ndarray
    position: np.ndarray
    strongly_connected: np.ndarray
    in_quarter: np.ndarray
    ends: np.ndarray
    length: np.ndarray
    outline: np.ndarray
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def n_junctions(self) -> int:
        return len(self.position)

    @property
    def n_streets(self) -> int:
        """Streets, counted once whichever ways they run."""
        return len(self.ends)

    @property
    def notices(self) -> list[str]:
        """What was dropped, filtered or assumed in reading the files."""
        return notices_in(self.facts)

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of everything that a fleet's data depend on, however the file was saved."""
        arrays = self.osm_id, self.latitude, self.longitude, self.in_quarter, self.ends, self.length
        return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()

    def __repr__(self) -> str:
        size = f"{self.n_junctions:,} junctions, {self.n_streets:,} streets"
        return f"<Streets: {'; '.join(part.rstrip('.') for part in [size, *self.notices])}>"

    def to_dataset(self) -> xr.Dataset:
        variables = {
            name: (dims, getattr(self, name), {"long_name": long_name, "units": units})
            for name, (dims, long_name, units) in _ARRAYS.items()
        }
        axis = ("axis", AXES, {"long_name": "direction on the map", "units": "1"})
        return xr.Dataset(variables, {"axis": axis}, self.facts | {"checksum": self.checksum})

    @classmethod
    def from_dataset(cls, dataset: xr.Dataset) -> Self:
        arrays = {name: dataset[name].transpose(*_ARRAYS[name][0]).to_numpy() for name in _ARRAYS}
        return cls(**arrays, facts=dict(dataset.attrs))


def notices_in(facts: Mapping[Any, Any]) -> list[str]:
    dropped = facts.get("dropped") and f"Cleaning the street network {facts['dropped']}."
    return list(filter(None, [dropped, facts.get("quarter_notice"), facts.get("notice")]))
