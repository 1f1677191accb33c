"""Every way in which the first round of a small cooperative fleet can end."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from selfreset.streets.network import Streets
from selfreset.streets.roads import Roads, open_roads
from selfreset.theory.street_walk import free_chances

if TYPE_CHECKING:
    from selfreset.models.vehicles.parameters import VehicleParameters

_MOST_OUTCOMES = 2e6
_MOST_VEHICLES = 6
_LEAN = 1e-9  # of the pair's distance, towards the vehicle that triggers, to break a tie


class Outcomes(NamedTuple):
    junction: np.ndarray  # (outcome, vehicle)
    chance: np.ndarray
    relocation: np.ndarray  # km along the streets, if the fleet routes its resets
    tied: np.ndarray  # whether two junctions were equally near a midpoint, even so


def first_round(streets: Streets, fleet: "VehicleParameters") -> Outcomes | None:
    """None if the outcomes are too many to list.

    >>> from selfreset.models.vehicles.parameters import VehicleParameters
    >>> from selfreset.streets.stand_in import stand_in_city
    >>> ends = first_round(stand_in_city(junctions=300), VehicleParameters(vehicles=2))
    >>> together = ends.junction[:, 0] == ends.junction[:, 1]
    >>> bool(ends.chance @ together > 1 - 0.9**2)
    True
    """
    count, roads = fleet.vehicles, open_roads(streets, fleet.one_way)
    walk = free_chances(streets, fleet)
    next(walk)
    ridden = next(walk)
    reached = np.flatnonzero(ridden)
    if count > _MOST_VEHICLES or (len(reached) * count) ** count > _MOST_OUTCOMES:
        return None
    junction = reached[np.indices([len(reached)] * count).reshape(count, -1).T]
    nothing = np.zeros(len(junction))
    outcomes = Outcomes(junction, ridden[junction].prod(axis=1), nothing, nothing > 0)
    for vehicle in range(count):
        branches = [outcomes._replace(chance=outcomes.chance * (1 - fleet.reset_probability))]
        chosen = outcomes._replace(chance=outcomes.chance * fleet.reset_probability / (count - 1))
        branches += [
            _after_meeting(chosen, [vehicle, partner], streets, roads, fleet.route_resets)
            for partner in range(count)
            if partner != vehicle
        ]
        outcomes = Outcomes(*map(np.concatenate, zip(*branches, strict=True)))
    return outcomes


def _after_meeting(
    before: Outcomes, pair: list[int], streets: Streets, roads: Roads, routed: bool
) -> Outcomes:
    size, candidates = streets.n_junctions, np.flatnonzero(roads.open)
    codes, again = np.unique(before.junction[:, pair] @ [size, 1], return_inverse=True)
    own, other = np.divmod(codes, size)
    midpoint = (0.5 + _LEAN) * streets.position[own] + (0.5 - _LEAN) * streets.position[other]
    distance, nearest = KDTree(streets.position[candidates]).query(midpoint, k=2)
    rounding = 1e-15 * np.abs(streets.position).max()
    goal, tied = candidates[nearest[:, 0]], distance[:, 1] - distance[:, 0] <= rounding
    junction, relocation = before.junction.copy(), before.relocation
    junction[:, pair] = goal[again, None]
    if routed:
        routes = _route_lengths(roads, np.array([own, other]), goal)
        relocation = relocation + routes.sum(axis=0)[again]
    return Outcomes(junction, before.chance, relocation, before.tied | tied[again])


def _route_lengths(roads: Roads, origins: np.ndarray, goal: np.ndarray) -> np.ndarray:
    graph = csr_array((roads.length, roads.target, roads.first), shape=(len(roads.open),) * 2)
    goals, lengths = np.broadcast_to(goal, origins.shape), np.empty(origins.shape)
    for origin in np.unique(origins):
        leaves_here = origins == origin
        lengths[leaves_here] = dijkstra(graph, indices=origin)[goals[leaves_here]]
    return lengths
