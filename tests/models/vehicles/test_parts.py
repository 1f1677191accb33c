"""The tuned parts, each against a library that does the same."""

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from selfreset.models.vehicles.nearest import build_grid, nearest_junction
from selfreset.models.vehicles.routes import route_lengths
from selfreset.models.vehicles.streams import fill_words, seeded_streams
from selfreset.streets.roads import open_roads


def test_the_generator_is_numpys_bit_for_bit():
    stream, words, theirs = seeded_streams(7, 3)[2], np.empty(1000, np.uint64), np.random.SFC64()
    theirs.state = theirs.state | {"state": {"state": stream.copy()}}
    compiled = numba.njit(lambda stream, words: fill_words(stream, words))
    for _ in range(2):
        compiled(stream, words)
        assert (words == theirs.random_raw(1000)).all()


@given(st.lists(st.tuples(st.floats(-30, 30), st.floats(-1, 1)), min_size=1, max_size=40))
def test_the_grid_finds_the_nearest_junction(points):
    position = np.array(points)
    grid = build_grid(position, np.ones(len(points), dtype=bool))
    middles = (position + position[::-1]) / 2
    found = position[[nearest_junction(grid, x, y) for x, y in middles]]
    assert np.hypot(*(found - middles).T) == pytest.approx(KDTree(position).query(middles)[0])


@pytest.mark.parametrize("one_way", [False, True])
def test_routes_are_the_shortest(town, one_way):
    roads = open_roads(town, one_way)
    origin, goal = np.random.default_rng(1).choice(np.flatnonzero(roads.open), (2, 300))
    shape = (town.n_junctions,) * 2
    shortest = dijkstra(csr_array((roads.length, roads.target, roads.first), shape=shape))
    lengths = route_lengths(roads, town.position, origin, goal)
    assert lengths == pytest.approx(shortest[origin, goal], abs=1e-4)
