"""Turns the rows of a file or a table of trips into arrays, a block at a time."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from selfreset.errors import InputError
from selfreset.models.trips.columns import ENDS, bare, of_stations, of_trips, refusal
from selfreset.models.trips.times import Clock
from selfreset.storage.delimited import Reader, numbers

LARGEST_GIB = 2
_BLANK = {"", "nan", "na", "n/a", "null", "none", "\\n", "-"}
_DEGREES = r"[-−]?\d+(?:\.\d+)?"

Table: TypeAlias = str | pd.DataFrame
Rows = dict[str, np.ndarray]  # each array has a row for each trip


class Source:
    """A file or a table of trips, with what its blocks have shown so far."""

    def __init__(
        self, trips: Table, columns: Sequence[str] | None = None, stations: Table | None = None
    ) -> None:
        self._trips, self._columns, self._stations = trips, columns, stations
        self._station_files: set[str] = set()
        self._unknown: set[str] = set()  # ids that the table of stations lacks
        self.notices: list[str] = []
        self.clock = Clock()
        self.labels = {("", ""): 0}  # numbers each pair of a station's id and name

    def blocks(self) -> Iterator[Rows]:
        pick = lru_cache(partial(of_trips, columns=self._columns))
        reader, files = Reader(LARGEST_GIB, pick), dict[str, int]()
        for block in reader.blocks(self._trips):
            ends = [self._end(block, end) for end in ENDS]
            file = files.setdefault(block.attrs["file"], len(files))
            ids = _text(block, "trip_id")
            yield self.clock.read(partial(_text, block), block.attrs["header"].get("duration")) | {
                "degrees": np.stack([degrees for degrees, _ in ends], axis=1),
                "label": np.column_stack([label for _, label in ends]),
                "id": pd.util.hash_array(ids.to_numpy(), categorize=False).astype(np.uint32),
                "file": np.full(len(block), file, np.uint16),
            }
        if not files:
            for header in reader.headers.values():
                raise refusal(header, self._columns)
            raise InputError(next(iter(reader.unread.values()), "has no rows"))
        if unread := [name for name in reader.unread if name not in self._station_files]:
            self.notices.append(f"Files without trips are left out: {', '.join(unread)}.")
        if self._unknown and self._station_files:
            self.notices.append(f"Ids that the table of stations lacks: {len(self._unknown):,}.")
        # A title belongs to the header, but rows may stand above it too.
        above = sum(len(re.findall(r"\d[.,]\d", line)) > 2 for line in reader.titles)
        for count, what in ((above, "above the header"), (reader.comments, "that are comments")):
            self.notices += [f"Lines {what} are left out: {count:,}."] if count else []

    def _end(self, block: pd.DataFrame, end: str) -> tuple[np.ndarray, np.ndarray]:
        """The latitude and longitude of this end of each trip, and the number of its label."""
        codes, pairs = pd.factorize(
            _text(block, f"{end}_station") + "\n" + _text(block, f"{end}_name")
        )
        labels = [_label(*pair.split("\n", 1)) for pair in pairs]
        degrees = np.full((len(block), 2), np.nan)
        if f"{end}_lat" in block and f"{end}_lon" in block:
            degrees = np.column_stack([numbers(block[f"{end}_{axis}"]) for axis in ("lat", "lon")])
        elif f"{end}_point" in block:
            degrees = _points(_text(block, f"{end}_point"), block.attrs["header"][f"{end}_point"])
        elif not self._known:
            raise refusal(block.attrs["names"], self._columns)
        missing = np.isnan(degrees).any(axis=1)
        if self._stations is not None or missing.all():
            known = [self._known.get(station, (np.nan, np.nan, "")) for station, _ in labels]
            self._unknown |= {station for station, _ in labels if station} - self._known.keys()
            degrees[missing] = np.array([each[:2] for each in known])[codes[missing]]
            labels = [
                (id_, name or each[2]) for (id_, name), each in zip(labels, known, strict=True)
            ]
        numbered = [self.labels.setdefault(label, len(self.labels)) for label in labels]
        return degrees, np.array(numbered, np.int32)[codes]

    @cached_property
    def _known(self) -> dict[str, tuple[float, float, str]]:
        """Each station's position and name by its id, from `stations` or the trips' archive."""
        table = self._trips if self._stations is None else self._stations
        known: dict[str, tuple[float, float, str]] = {}
        try:
            for block in Reader(LARGEST_GIB, of_stations).blocks(table):
                self._station_files.add(block.attrs["file"])
                labels = map(_label, _text(block, "station"), _text(block, "name"))
                rows = zip(labels, numbers(block["lat"]), numbers(block["lon"]), strict=True)
                known |= {id_: (lat, lon, name) for (id_, name), lat, lon in rows if id_}
            if not known and self._stations is not None:
                raise InputError("needs the columns id, latitude and longitude")
        except InputError as error:
            raise InputError(f"its table of stations: {error}") from None
        return known


def _text(block: pd.DataFrame, role: str) -> pd.Series:
    if role not in block:
        return pd.Series("", block.index, object)
    column = block[role]
    if pd.api.types.infer_dtype(column, skipna=False) != "string" or column.hasnans:
        column = column.astype(str).where(column.notna(), "")
    return column.astype(object)


def _label(station: str, name: str) -> tuple[str, str]:
    """A spreadsheet writes the id 7 as 7.0, or 007 as 7."""
    station, name = ("" if text.strip().lower() in _BLANK else text for text in (station, name))
    if re.fullmatch(r"\d{1,15}([.,]\d+)?", station := station.strip()):
        station = f"{float(station.replace(',', '.')):.15g}"
    return station, " ".join(name.split())


def _points(cells: pd.Series, header: Any) -> np.ndarray:
    """GeoJSON and WKT put the longitude first. Other pairs put it last, unless they say so."""
    codes, distinct = pd.factorize(cells)
    text = pd.Series(distinct, dtype=object).str.lower().str.replace(r"srid=\d+", "", regex=True)
    pairs = text.str.extract(rf"({_DEGREES})[^\d.−-]+({_DEGREES})")
    degrees = np.column_stack([numbers(pairs[axis]) for axis in pairs])
    lon_first = text.str.contains(r"point|coordinates|(?:lon|lng).*lat").to_numpy(bool)
    lon_first = lon_first | bool(re.search("(lon|lng).*lat", bare(header)))
    return np.where(lon_first[:, None], degrees[:, ::-1], degrees)[codes]
