"""`load_trips`: from a file or a table to trips between places, with what was left out."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from os import PathLike, fspath
from pathlib import Path
from weakref import WeakSet

import numpy as np
import pandas as pd

from selfreset.errors import InputError
from selfreset.models.trips import places
from selfreset.models.trips.demand import Trips
from selfreset.models.trips.generated import GENERATED, generated_trips
from selfreset.models.trips.parameters import TABLE, TripFile, TripParameters
from selfreset.models.trips.reading import Rows, Source
from selfreset.models.trips.times import NO_TIMES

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

_in_use: WeakSet[Trips] = WeakSet()


def load_trips(
    source: str | PathLike[str] | pd.DataFrame,
    *,
    columns: Sequence[str] | Mapping[str, str] | None = None,
    cell: float | None = None,
    stations: str | PathLike[str] | pd.DataFrame | None = None,
    date_order: str | None = None,
) -> Trips:
    """Read trips from a CSV file, which may be in an archive, or from a DataFrame.

    Only where and when each trip starts and ends is kept. ``columns`` names columns that have
    unusual names, by keys such as ``start_lat``, ``end_lon`` or ``start_time``, or lists the four
    coordinates. A place is a station, or a square whose side is ``cell`` metres. ``stations`` is a
    table of ids and coordinates, for trips that hold only ids. ``date_order`` is ``"day-first"``
    or ``"month-first"``, for dates that do not show it. The ``notices`` say what was left out.

    >>> import pandas as pd
    >>> there = {"start_lat": 48.1, "start_lng": 11.5, "end_lat": 48.1, "end_lng": 11.6}
    >>> back = there | {"start_lng": 11.6, "end_lng": 11.5}
    >>> load_trips(pd.DataFrame([there, back] * 6 + [{}]))
    <Trips: 12 trips, 2 places; Trips with a blank or unreadable coordinate are left out: 1>
    """
    if not isinstance(source, str | PathLike | pd.DataFrame):
        raise InputError("trips: must be the path of a CSV file, or a DataFrame")
    table = stations if isinstance(stations, pd.DataFrame) else None
    given = {"columns": columns, "cell": cell, "date_order": date_order}
    file = TripFile.checked(given | {"stations": stations if table is None else None})
    source = source if isinstance(source, pd.DataFrame) else fspath(source)
    path = source if isinstance(source, str) else None
    try:
        read = Source(source, file.columns, file.stations or table)
        trips = _between_places(read, file.cell, file.date_order)
    except InputError as error:
        raise InputError(" ".join(f"{path or 'the table'}: {error}".splitlines())) from None
    trips = replace(trips, path=path if table is None else None, **dict(file))
    _in_use.add(trips)
    return trips


def trips_of(given: TripParameters, checksum: str | None = None) -> Trips:
    """The trips that the parameters name. With a result's ``checksum``, they must be its own."""
    source, key = given.trips, checksum or str(given.trips).removeprefix(TABLE)
    if isinstance(source, Trips):
        trips = source
    elif held := [each for each in _in_use if key in (each.checksum, each.timed_checksum)]:
        return held[0]
    elif source and source.startswith(TABLE):
        raise InputError("trips: this result was made from a DataFrame; pass its trips again")
    else:
        paths = [Path(name).expanduser() for name in (source, given.stations) if name]
        state = [
            (p.resolve(), p.stat().st_size, p.stat().st_mtime_ns) for p in paths if p.is_file()
        ]
        options = given.model_dump_json(include={*TripFile.model_fields})
        trips = _loaded(source or given.generated_trips, options, tuple(state))
    if checksum not in (None, trips.checksum):
        raise InputError("trips: these are not the trips that this result was made from")
    return trips


@lru_cache(maxsize=1)
def _loaded(source: str | int, options: str, _: object) -> Trips:
    """The runs of a sweep share one reading, for as long as the files stay as they are."""
    if isinstance(source, str):
        return load_trips(source, **json.loads(options))
    trips = _between_places(Source(generated_trips(source)), json.loads(options)["cell"], None)
    return replace(trips, notices=[GENERATED, *trips.notices])


def depot_of(trips: Trips, location: tuple[float, float] | None) -> int:
    if location is None:
        return int(trips.departures.argmax())
    km = np.hypot(*_metres(trips.degrees, np.array(location)).T) / 1000
    if km.min() > _DEPOT_KM:
        raise InputError(f"depot: is {km.min():,.0f} km from every place; latitude comes first")
    return int(km.argmin())


def _between_places(source: Source, cell: float | None, date_order: str | None) -> Trips:
    left_out: Counter[str] = Counter()
    rows, notices, on_times = _usable(source, left_out), source.notices, list[str]()

    def keep(wanted: np.ndarray | np.bool, why: str, remedy: str) -> None:
        left_out[why] += (~wanted).sum()
        _require_enough(wanted.sum(), left_out, remedy)
        for name in rows if not wanted.all() else ():
            rows[name] = rows[name][wanted]

    rows["times"] = source.clock.times(rows, date_order, on_times)
    rows["metres"], centre = _from_centre(rows.pop("degrees"))
    km = np.hypot(rows["metres"][..., 0], rows["metres"][..., 1]) / 1000
    reach = max(_NEAR_KM, _FAR_MEDIANS * np.median(km[:, 0]))
    why = f"with an end over {reach:,.0f} km from the centre"
    keep((km <= reach).all(axis=1), why, "check that columns has latitudes before longitudes")
    del km
    keep(~_copies(rows, notices), "that repeat those of another file", "use a longer period")
    if not cell:
        ids = pd.factorize(np.array([id_ for id_, _ in source.labels], object))[0].astype(np.int32)
        docked = places.gather(rows["metres"].reshape(-1, 2), ids[rows["label"].ravel()])
        keep(docked.reshape(-1, 2).all(axis=1), "that start or end at no station", "give cell")
    metres = rows.pop("metres").reshape(-1, 2)
    place, position = places.cells(metres, cell) if cell else places.stations(metres)
    del metres
    rows["ends"] = place.reshape(-1, 2)
    kept = places.circulating(rows["ends"], len(position))
    why = f"at places that cannot be both left and reached ({(~kept).sum():,})"
    keep(kept[rows["ends"]].all(axis=1), why, "use a longer period, or give a larger cell")
    if kept.sum() < 2:
        raise InputError("has its trips at one place; check columns, or give a smaller cell")
    notices += [f"Trips {why} are left out: {count:,}." for why, count in left_out.items() if count]
    if cell:
        notices.append(f"A place is a square of {cell:g} m.")
    elif left_out[why] + left_out["that start or end at no station"] > len(rows["ends"]) / 9:
        notices.append("If many trips do not end at stations, cell would keep them.")
    position = position[kept].astype(float)
    degrees = np.ascontiguousarray(centre + (position / _scale(centre))[:, ::-1])
    degrees[:, 1] = (degrees[:, 1] + 180) % 360 - 180
    ends = (kept.cumsum() - 1).astype(np.uint16)[rows.pop("ends")]
    names = _names(degrees, ends[:, 0], rows.pop("label")[:, 0], [] if cell else [*source.labels])
    # Stable sorts keep ties in the file's order, and let a vehicle leave at the moment it arrives.
    starts = rows["times"][:, 0]
    order = starts.argsort(kind="stable")[: np.isfinite(starts).sum()]
    recorded, events = ends[order], rows["times"][order].ravel().argsort(kind="stable")
    ends.view(np.uint32).sort(axis=0)  # two bytes number all places, so a trip sorts as one number
    return Trips(
        ends,
        np.bincount(ends[:, 0]),
        degrees,
        position / 1000,
        notices + on_times,
        names=names,
        recorded=recorded,
        events=events.astype(np.uint32),
        untimed="" if len(recorded) else [*on_times, NO_TIMES][0],
    )


def _usable(source: Source, left_out: Counter[str]) -> Rows:
    """The rows that have coordinates. Their ``degrees`` are (trip, end, axis), in `_UNIT`."""
    # A buffer grows in place. Joining a list of blocks would take twice the memory.
    kept, count = defaultdict[str, bytearray](bytearray), 0
    for block in source.blocks():
        if (count := count + len(block["degrees"])) > MOST_TRIPS:
            raise InputError(f"has over {MOST_TRIPS:,} rows; keep fewer months")
        usable = np.ones(len(block["degrees"]), bool)
        for why, is_faulty in _FAULTS.items():
            faulty = usable & is_faulty(block["degrees"]).any(axis=(1, 2))
            left_out[why] += faulty.sum()
            usable &= ~faulty
        degrees = np.where(usable[:, None, None], block["degrees"], 0)
        block["degrees"] = np.rint(degrees / _UNIT).astype(np.int32)
        for name, values in block.items():
            kept[name] += values[usable].tobytes()
    _require_enough(count - left_out.total(), left_out, "check columns, or use a longer period")
    return {
        name: np.frombuffer(kept[name], like.dtype).reshape(-1, *like.shape[1:])
        for name, like in block.items()
    }


def _from_centre(degrees: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ends in metres east and north of the median start, and that centre."""
    centre = np.quantile(degrees[:, 0], 0.5, axis=0, method="lower") * _UNIT
    metres = np.empty(degrees.shape, np.float32)
    for first in range(0, len(degrees), 2**16):  # in parts, to save memory
        metres[first : first + 2**16] = _metres(degrees[first : first + 2**16] * _UNIT, centre)
    return metres, centre


def _copies(rows: Rows, notices: list[str]) -> np.ndarray:
    """Whether each trip repeats one of an earlier file. Those within one file are only noticed."""
    key, file = rows.pop("id").astype(np.uint64), rows.pop("file")
    for column in (*rows["times"].T, *rows["metres"].reshape(-1, 4).T):
        key = pd.util.hash_array(key) ^ pd.util.hash_array(column)
    timed = ~np.isnan(rows["times"][:, 0])
    same, distinct = pd.factorize(key[timed])
    np.minimum.at(first_file := np.full(len(distinct), file.max()), same, file[timed])
    copies = timed.copy()
    copies[timed] = file[timed] != first_file[same]
    if repeats := timed.sum() - len(distinct) - copies.sum():
        notices.append(
            f"Trips that repeat an earlier row's times and places are kept: {repeats:,}."
        )
    return copies


def _names(
    degrees: np.ndarray, origin: np.ndarray, label: np.ndarray, labels: list[tuple[str, str]]
) -> list[str]:
    """Each place's most frequent name, or else its id, or else its coordinates."""
    names = [f"{latitude:.4f}, {longitude:.4f}" for latitude, longitude in degrees]
    if labels:
        counts = pd.Series(origin.astype(np.int64) * len(labels) + label).value_counts()
        for place, index in (divmod(pair, len(labels)) for pair in counts.index[::-1]):
            id_, name = labels[index]
            named = name if name != id_ or not id_.isdigit() else ""
            names[place] = named[:80] or (f"station {id_[:80]}" if id_ else names[place])
    return names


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
