"""Shortest routes along the streets, by A* search."""

import heapq

import numpy as np

from selfreset.runtime.jit import compiled
from selfreset.streets.roads import Roads


def route_lengths(
    roads: Roads, position: np.ndarray, origin: np.ndarray, goal: np.ndarray
) -> np.ndarray:
    """In km; a route that is asked for twice is searched once."""
    routes, again = np.unique(origin.astype(np.int64) * len(position) + goal, return_inverse=True)
    origin, goal = np.divmod(routes, len(position))
    return _search(roads.first, roads.target, roads.length, position, origin, goal)[again]


@compiled
def _search(
    first: np.ndarray,
    target: np.ndarray,
    length: np.ndarray,
    position: np.ndarray,
    origins: np.ndarray,
    goals: np.ndarray,
) -> np.ndarray:
    found = np.empty(len(origins))
    travelled = np.empty(len(position))
    visited_on = np.zeros(len(position), dtype=np.int64)  # saves clearing `travelled` each time
    for route in range(len(origins)):
        origin, goal = origins[route], goals[route]
        travelled[origin], visited_on[origin] = 0.0, route + 1
        frontier = [(0.0, origin)]
        while frontier[0][1] != goal:
            _, here = heapq.heappop(frontier)
            for move in range(first[here], first[here + 1]):
                there, so_far = np.int64(target[move]), travelled[here] + length[move]
                if visited_on[there] <= route or so_far < travelled[there]:
                    travelled[there], visited_on[there] = so_far, route + 1
                    east = position[there, 0] - position[goal, 0]
                    north = position[there, 1] - position[goal, 1]
                    heapq.heappush(frontier, (so_far + np.sqrt(east**2 + north**2), there))
        found[route] = travelled[goal]
    return found
