"""A generated city of about Munich's size, for runs that have no street file."""

from dataclasses import replace

import numpy as np

from selfreset.streets.network import Streets
from selfreset.streets.read.cleaning import RawNetwork, clean, map_projection

_JUNCTIONS_PER_KM2 = 45
# Keeping this share of a square grid's streets leaves three to a junction, as in Munich.
_STREET_SHARE = 0.75
_ONE_WAY_SHARE = 0.1
_CENTRE_SPACING = 0.65  # blocks are smaller downtown


def stand_in_city(junctions: int = 14_000, centre: tuple[float, float] = (0.0, 0.0)) -> Streets:
    """A warped grid with gaps and one-way streets, round ``centre`` (latitude, longitude).

    >>> round(stand_in_city().n_junctions, -3)
    14000
    """
    random = np.random.default_rng(0)  # the same city in every run
    radius = np.sqrt(junctions / np.pi)
    line = np.arange(-np.ceil(1.3 * radius), np.ceil(1.3 * radius) + 1)
    grid = line + 1j * line[:, None]
    bearing = np.angle(grid)
    inside = np.abs(grid) <= radius * (1 + 0.15 * np.cos(2 * bearing) + 0.1 * np.sin(5 * bearing))
    index = np.where(inside, inside.cumsum().reshape(grid.shape) - 1, -1)
    pairs = np.vstack([np.column_stack([i[:-1].ravel(), i[1:].ravel()]) for i in (index, index.T)])
    pairs = pairs[(pairs >= 0).all(axis=1) & (random.random(len(pairs)) < _STREET_SHARE)]
    edges = np.vstack([pairs, pairs[:, ::-1]])
    edges = edges[random.random(len(edges)) >= _ONE_WAY_SHARE / 2]

    points = grid[inside] + random.uniform(-0.3, 0.3, (inside.sum(), 2)) @ [1, 1j]
    outward = np.abs(points) / radius
    points *= (_CENTRE_SPACING + (1 - _CENTRE_SPACING) * outward) * np.exp(0.4j * outward)
    points /= np.sqrt(_JUNCTIONS_PER_KM2)
    project = map_projection(np.array(centre[:1]), np.array(centre[1:]))
    longitude, latitude = project(points.real, points.imag, inverse=True)
    unknown = np.full(len(edges), np.nan)
    streets = clean(RawNetwork(np.arange(len(points)), latitude, longitude, edges, unknown))
    facts = {"stand_in": 1, "dropped": "", "credit": "Generated streets", "network_file": ""}
    return replace(streets, facts=streets.facts | facts)
