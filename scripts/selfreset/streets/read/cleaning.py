"""Turns the junctions and edges of a file into one connected network, and says what it dropped."""

from dataclasses import dataclass, field

import numpy as np
from pyproj import Proj
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from selfreset.errors import InputError
from selfreset.streets.network import Streets

OSM_CREDIT = "© OpenStreetMap contributors"
DEGREE_DECIMALS = 7  # OpenStreetMap's own precision; it hides the noise of a projected file
KM_DECIMALS = 6
# A length that is this near the straight line differs by rounding, or by the Earth's flattening.
_SHORTFALL_SHARE, _SHORTFALL_KM = 0.99, 0.001


@dataclass(frozen=True)
class RawNetwork:
    """Junctions, and directed edges between their indices with lengths in km (NaN if unknown).

    ``notes`` are sentences that say what was assumed in reading the file.
    """

    osm_id: np.ndarray
    latitude: np.ndarray
    longitude: np.ndarray
    edges: np.ndarray
    length: np.ndarray
    dropped: dict[str, int] = field(default_factory=dict)
    date: str = ""
    notes: list[str] = field(default_factory=list)
    on_earth: bool = True  # false if the file has only local coordinates
    from_osm: bool = False  # whether the file shows that it holds OpenStreetMap's data


def map_projection(latitude: np.ndarray, longitude: np.ndarray) -> Proj:
    """Kilometres east and north of the points' centre, true to 10⁻⁵ within 50 km of it."""
    middle = np.degrees(np.angle(np.exp(1j * np.radians(longitude)).mean()))  # safe across 180°
    return Proj(
        f"+proj=aeqd +lat_0={latitude.mean():.4f} +lon_0={middle:.4f} +ellps=WGS84 +units=km"
    )


def clean(raw: RawNetwork) -> Streets:
    """Keep the largest connected part, without loops, and the shortest of parallel edges."""
    latitude = raw.latitude.round(DEGREE_DECIMALS) + 0.0
    longitude = raw.longitude.round(DEGREE_DECIMALS) + 0.0
    # Ordering by place makes the result independent of the order in the file.
    order = np.lexsort((raw.osm_id, longitude, latitude))
    edges = np.argsort(order)[raw.edges]
    is_loop = edges[:, 0] == edges[:, 1]
    if is_loop.all():
        raise InputError("holds no street that joins two junctions")
    edges, length = edges[~is_loop], raw.length[~is_loop]

    on_mainland = _largest_part(edges, len(order), "weak")
    kept, inside = order[on_mainland], on_mainland[edges[:, 0]]
    edges, length = (on_mainland.cumsum() - 1)[edges[inside]], length[inside]
    latitude, longitude = latitude[kept], longitude[kept]
    position = np.column_stack(map_projection(latitude, longitude)(longitude, latitude))
    straight = np.hypot(*(position[edges[:, 0]] - position[edges[:, 1]]).T)
    ends, both_lengths = _merge_edges(edges, length, straight, len(kept))
    strongly_connected = _largest_part(edges, len(kept), "strong")

    dropped = raw.dropped | {
        "loops": int(is_loop.sum()),
        "parallel edges": len(edges) - int(np.isfinite(both_lengths).sum()),
        "junctions on islands": len(order) - len(kept),
        "junctions in one-way traps, only where one-way rules apply": (~strongly_connected).sum(),
    }
    listed = "; ".join(f"{what}: {count:,}" for what, count in dropped.items() if count)
    notes = list(filter(None, raw.notes))
    if too_short := (length < _SHORTFALL_SHARE * straight - _SHORTFALL_KM).sum():
        notes.append(f"Edges shorter than the straight line are lengthened to it: {too_short:,}.")
    return Streets(
        osm_id=raw.osm_id[kept].astype(np.int64),
        latitude=latitude,
        longitude=longitude,
        position=position,
        strongly_connected=strongly_connected,
        in_quarter=np.zeros(len(kept), dtype=bool),
        ends=ends,
        length=both_lengths,
        outline=np.full((1, 2), np.nan),
        facts={
            "dropped": listed and f"dropped {listed}",
            "notice": " ".join(notes),
            "date": raw.date,
            "credit": OSM_CREDIT if raw.from_osm else "",
            "quarter": "",
            "on_earth": int(raw.on_earth),
        },
    )


def _largest_part(edges: np.ndarray, junctions: int, connection: str) -> np.ndarray:
    links = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(junctions, junctions))
    _, part = connected_components(links, connection=connection)
    return part == part[np.bincount(part)[part].argmax()]


def _merge_edges(
    edges: np.ndarray, length: np.ndarray, straight: np.ndarray, junctions: int
) -> tuple[np.ndarray, np.ndarray]:
    """The ends of each street, and its length from either end."""
    # Route search relies on no street being shorter than the straight line.
    length = np.fmax(np.where(np.isfinite(length), length, np.nan), straight).round(KM_DECIMALS)
    keys = np.minimum(*edges.T) * junctions + np.maximum(*edges.T)
    unique, street = np.unique(keys, return_inverse=True)
    both_lengths = np.full((len(unique), 2), np.inf)
    np.minimum.at(both_lengths, (street, (edges[:, 0] > edges[:, 1]).astype(int)), length)
    return np.column_stack(np.divmod(unique, junctions)).astype(np.int32), both_lengths
