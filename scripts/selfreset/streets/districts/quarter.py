"""Marks the junctions of the preferred quarter."""

from dataclasses import replace

import numpy as np
import shapely

from selfreset.errors import InputError
from selfreset.streets.network import Streets
from selfreset.streets.read.cleaning import map_projection

# Au-Haidhausen's share of Munich's junctions, and its distance from the central station
# in units of the network's root-mean-square radius.
DISC_SHARE = 0.022
DISC_DISTANCE = 0.43
_DIRECTIONS = 8


def with_district(streets: Streets, name: str, area: shapely.Geometry) -> Streets:
    """``area`` is in longitude and latitude."""
    if not streets.facts.get("on_earth", True):
        raise InputError(
            f"the quarter {name!r} cannot be placed, since the street file has only local "
            "coordinates; name that graph's crs"
        )
    if not (inside := shapely.intersects_xy(area, streets.longitude, streets.latitude)).any():
        swapped = shapely.intersects_xy(area, streets.latitude, streets.longitude).any()
        hint = "GeoJSON puts longitude first" if swapped else "are both files of the same city?"
        raise InputError(f"the quarter {name!r} holds no junction of the network; {hint}")
    project = map_projection(streets.latitude, streets.longitude)
    rings = shapely.get_rings(shapely.get_parts(area))
    gap = [[np.nan, np.nan]]
    outline = [np.vstack([np.column_stack(project(*ring.xy)), gap]) for ring in rings]
    facts = streets.facts | {"quarter": name}
    return replace(streets, in_quarter=inside, outline=np.vstack(outline), facts=facts)


def with_disc(streets: Streets, start: int) -> Streets:
    """A made-up quarter: the densest of a ring of discs round the junction ``start``."""
    points = streets.position @ [1, 1j]
    members = max(1, round(DISC_SHARE * streets.n_junctions))
    turns = np.exp(2j * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS)
    centres = points[start] + DISC_DISTANCE * points.std() * turns
    distance = np.abs(points - centres[:, None])
    distance[:, start] = np.inf  # demand at the start itself would be nothing to follow
    radii = np.partition(distance, members - 1, axis=1)[:, members - 1]
    best = radii.argmin()
    circle = centres[best] + radii[best] * np.exp(2j * np.pi * np.linspace(0, 1, 65))
    return replace(
        streets,
        in_quarter=distance[best] <= radii[best],
        outline=np.column_stack([circle.real, circle.imag]),
        facts=streets.facts | {"quarter": "a made-up quarter"},
    )
