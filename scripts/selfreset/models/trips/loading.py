"""`load_trips`: from a file or a table to trips between places, with what was left out."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from os import PathLike, fspath
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np
import pandas as pd

from selfreset.errors import InputError
from selfreset.models.trips import places
from selfreset.models.trips.demand import Trips
from selfreset.models.trips.generated import GENERATED, generated_trips
from selfreset.models.trips.parameters import TABLE, TripFile, TripParameters
from selfreset.models.trips.reading import blocks_of_file, blocks_of_table

FEWEST_TRIPS, MOST_TRIPS = 10, 10_000_000
_METRES_PER_DEGREE = 111_195.08
_UNIT = 1e-7  # of a degree: a centimetre, and small enough for 32 bits to hold any longitude
_NEAR_KM, _FAR_MEDIANS = 50, 10  # an end is far if it is beyond both, from the median end
_DEPOT_KM = 2
_FAULTS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "with a blank or unreadable coordinate": np.isnan,
    "with zero coordinates": lambda ends: (ends == 0).all(axis=2, keepdims=True),
    "with no latitude and longitude in degrees": lambda ends: abs(ends) > (90, 180),
}

_in_use: WeakValueDictionary[str, Trips] = WeakValueDictionary()  # by their checksums


def load_trips(
    source: str | PathLike[str] | pd.DataFrame,
    *,
    columns: Sequence[str] | Mapping[str, str] | None = None,
    cell: float | None = None,
) -> Trips:
    """Read trips from a CSV file, which may be zipped or gzipped, or from a DataFrame.

    Only the four coordinates are read. ``columns`` names those that have unusual names, by the
    keys ``start_lat``, ``start_lon``, ``end_lat`` and ``end_lon``, or lists all four. A place is a
    station, or a square whose side is ``cell`` metres. The ``notices`` say what was left out.

    >>> import pandas as pd
    >>> there = {"start_lat": 48.1, "start_lng": 11.5, "end_lat": 48.1, "end_lng": 11.6}
    >>> back = there | {"start_lng": 11.6, "end_lng": 11.5}
    >>> load_trips(pd.DataFrame([there, back] * 6 + [{}]))
    <Trips: 12 trips, 2 places; Trips with a blank or unreadable coordinate are left out: 1>
    """
    file = TripFile.checked({"columns": columns, "cell": cell})
    notices: list[str] = []
    if isinstance(source, pd.DataFrame):
        path, blocks = None, blocks_of_table(source, file.columns)
    elif isinstance(source, str | PathLike):
        path = fspath(source)
        blocks = blocks_of_file(Path(path).expanduser(), file.columns, notices)
    else:
        raise InputError("trips: must be the path of a CSV file, or a DataFrame")
    try:
        trips = _between_places(blocks, file.cell, notices)
    except InputError as error:
        raise InputError(" ".join(f"{path or 'the table'}: {error}".splitlines())) from None
    trips = replace(trips, path=path, columns=file.columns, cell=file.cell)
    _in_use[trips.checksum] = trips
    return trips


def trips_of(given: TripParameters, checksum: str | None = None) -> Trips:
    """The trips that the parameters name. With a result's ``checksum``, they must be its own."""
    source = given.trips
    if isinstance(source, Trips):
        trips = source
    elif held := _in_use.get(checksum or str(source).removeprefix(TABLE)):
        return held
    elif source and source.startswith(TABLE):
        raise InputError("trips: this result was made from a DataFrame; pass its trips again")
    else:
        path = Path(source or "").expanduser()
        state = (
            (path.resolve(), path.stat().st_size, path.stat().st_mtime_ns) if path.is_file() else ()
        )
        trips = _loaded(source, tuple(given.columns or ()) or None, given.cell, state)
    if checksum not in (None, trips.checksum):
        raise InputError("trips: these are not the trips that this result was made from")
    return trips


@lru_cache(maxsize=1)
def _loaded(
    path: str | None, columns: tuple[str, ...] | None, cell: float | None, _: object
) -> Trips:
    """The runs of a sweep share one reading, for as long as the file stays as it is."""
    if path:
        return load_trips(path, columns=columns, cell=cell)
    return _between_places([generated_trips()], cell, [GENERATED])


def depot_of(trips: Trips, location: tuple[float, float] | None) -> int:
    if location is None:
        return int(trips.departures.argmax())
    km = np.hypot(*_metres(trips.degrees, np.array(location)).T) / 1000
    if km.min() > _DEPOT_KM:
        raise InputError(f"depot: is {km.min():,.0f} km from every place; latitude comes first")
    return int(km.argmin())


def _between_places(blocks: Iterable[np.ndarray], cell: float | None, notices: list[str]) -> Trips:
    left_out: Counter[str] = Counter()
    metres, centre = _in_service_area(_usable(blocks, left_out), left_out)
    place, position = places.cells(metres, cell) if cell else places.stations(metres)
    del metres
    kept = places.circulating(ends := place.reshape(-1, 2), len(position))
    within = kept[ends].all(axis=1)
    left_out[f"at places that cannot be both left and reached ({(~kept).sum():,})"] = (
        ~within
    ).sum()
    _require_enough(within.sum(), left_out, "use a longer period, or give a larger cell")
    if kept.sum() < 2:
        raise InputError("has its trips at one place; check columns, or give a smaller cell")
    # Two bytes number all places, and so a trip sorts as one number.
    renumbered = (kept.cumsum() - 1).astype(np.uint16)[ends[within]]
    renumbered.view(np.uint32).sort(axis=0)
    notices += [f"Trips {why} are left out: {count:,}." for why, count in left_out.items() if count]
    if cell:
        notices.append(f"A place is a square of {cell:g} m.")
    elif within.mean() < 0.9:
        notices.append("If many trips do not end at stations, cell would keep them.")
    position = position[kept].astype(float)
    degrees = centre + (position / _scale(centre))[:, ::-1]
    degrees[:, 1] = (degrees[:, 1] + 180) % 360 - 180
    departures = np.bincount(renumbered[:, 0])
    return Trips(renumbered, departures, np.ascontiguousarray(degrees), position / 1000, notices)


def _usable(blocks: Iterable[np.ndarray], left_out: Counter[str]) -> list[np.ndarray]:
    """Blocks of (trip, end, axis) in `_UNIT`."""
    kept, rows = [], 0
    for block in blocks:
        if (rows := rows + len(block)) > MOST_TRIPS:
            raise InputError(f"has over {MOST_TRIPS:,} rows; keep fewer months, or a random sample")
        ends = block.reshape(-1, 2, 2)
        for why, is_faulty in _FAULTS.items():
            faulty = is_faulty(ends).any(axis=(1, 2))
            left_out[why] += faulty.sum()
            ends = ends[~faulty]
        kept.append(np.rint(ends / _UNIT).astype(np.int32))
    _require_enough(sum(map(len, kept)), left_out, "check columns, or use a longer period")
    return kept


def _in_service_area(
    blocks: list[np.ndarray], left_out: Counter[str]
) -> tuple[np.ndarray, np.ndarray]:
    """The ends of the trips near the centre, in metres east and north of it; and that centre."""
    centre = np.quantile(np.concatenate(blocks)[:, 0], 0.5, axis=0, method="lower") * _UNIT
    trips = np.concatenate([_metres(block * _UNIT, centre).astype(np.float32) for block in blocks])
    km = np.hypot(trips[..., 0], trips[..., 1]) / 1000
    reach = max(_NEAR_KM, _FAR_MEDIANS * np.median(km[:, 0]))
    near = (km <= reach).all(axis=1)
    left_out[f"with an end over {reach:,.0f} km from the centre"] = (~near).sum()
    _require_enough(near.sum(), left_out, "check that columns has latitudes before longitudes")
    return trips[near].reshape(-1, 2), centre


def _scale(centre: np.ndarray) -> np.ndarray:
    return _METRES_PER_DEGREE * np.array([np.cos(np.radians(centre[0])), 1])


def _metres(degrees: np.ndarray, centre: np.ndarray) -> np.ndarray:
    return ((degrees - centre + 180) % 360 - 180)[..., ::-1] * _scale(centre)


def _require_enough(count: int, left_out: Counter[str], remedy: str) -> None:
    if count < FEWEST_TRIPS:
        causes = "".join(
            f", without {number:,} {why}" for why, number in left_out.items() if number
        )
        raise InputError(
            f"has too few trips: {count}{causes}; at least {FEWEST_TRIPS} are needed, so {remedy}"
        )
