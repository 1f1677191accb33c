"""Exact results for vehicles that ride independently: free, or reset to the start.

One vehicle's distribution obeys π′ = (1 − q)·π·Pˢ + q·u, for the walk's transition matrix P,
s steps a ride, the preference q, and u uniform on the quarter.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from selfreset.streets.network import Streets
from selfreset.streets.roads import Roads, open_roads, quarter_junctions, start_junction

if TYPE_CHECKING:
    from selfreset.models.vehicles.parameters import VehicleParameters


@dataclass(frozen=True)
class Expectations:
    """For one vehicle, by ride. Offsets are from the start, in km.

    The fleet's s², with its divisor N − 1, has the expectation `variance` for any N.
    """

    offset: np.ndarray  # (ride, axis)
    square: np.ndarray
    in_quarter: np.ndarray
    route_home: np.ndarray  # km along the streets to the start

    @property
    def variance(self) -> np.ndarray:
        return self.square - (self.offset**2).sum(axis=1)


def free_walk(streets: Streets, fleet: "VehicleParameters") -> Expectations:
    """Propagate π for the rides of ``fleet``, ignoring its resets.

    >>> from selfreset.models.vehicles.parameters import VehicleParameters
    >>> from selfreset.streets.stand_in import stand_in_city
    >>> walk = free_walk(stand_in_city(junctions=300), VehicleParameters(rides=3))
    >>> bool(0 == walk.variance[0] < walk.variance[1] < walk.variance[3])
    True
    """
    roads = open_roads(streets, fleet.one_way)
    start = start_junction(streets, roads, fleet.start)
    home = np.where(roads.open, dijkstra(_backwards(roads, roads.length), indices=start), 0)
    offset = streets.position - streets.position[start]
    observables = np.vstack([offset.T, (offset**2).sum(axis=1), streets.in_quarter, home])
    table = np.array([observables @ chance for chance in free_chances(streets, fleet)])
    return Expectations(table[:, :2], *table[:, 2:].T)


def free_chances(streets: Streets, fleet: "VehicleParameters") -> Iterator[np.ndarray]:
    """π by junction, at the start and after each ride of ``fleet``, ignoring its resets."""
    roads = open_roads(streets, fleet.one_way)
    start, degree = start_junction(streets, roads, fleet.start), np.diff(roads.first)
    step, quarter = _backwards(roads, 1 / degree.repeat(degree)), quarter_junctions(streets, roads)
    chance = (np.arange(streets.n_junctions) == start).astype(float)
    yield chance
    for _ in range(fleet.rides):
        for _ in range(fleet.steps):
            chance = step @ chance
        if fleet.preference:
            chance *= 1 - fleet.preference
            chance[quarter] += fleet.preference / len(quarter)
        yield chance


def _backwards(roads: Roads, weights: np.ndarray) -> csr_array:
    """The moves' weights, by (to, from)."""
    return csr_array((weights, roads.target, roads.first), shape=(len(roads.open),) * 2).T.tocsr()


def filled_variance(streets: Streets) -> float:
    """s² of a free fleet that has filled a two-way network, where π is proportional to degree."""
    return float(streets.position[streets.ends.ravel()].var(axis=0).sum())


def with_extrinsic_resets(free: Expectations, probability: float) -> Expectations:
    """After each round's resets. A vehicle is a free one of the age since its last reset:

    ⟨f⟩ₜ = (1 − p)ᵗ·fₜ + Σ p(1 − p)ᵃ·fₐ over a < t, with fₐ the free expectation after a rides.
    """

    def renewed(series: np.ndarray) -> np.ndarray:
        survived = (series.T * (1 - probability) ** np.arange(len(series))).T
        return survived + probability * (survived.cumsum(axis=0) - survived)

    return Expectations(*map(renewed, vars(free).values()))


def extrinsic_relocation(free: Expectations, probability: float) -> np.ndarray:
    """Expected km along the streets of one vehicle's resets up to each ride.

    A reset after a ≥ 1 rides costs the route home hₐ with the chance p(1 − p)ᵃ⁻¹. Such spells
    begin at ride 0, and with the chance p at each later one.
    """
    ages = np.arange(1, len(free.route_home))
    first_spell = np.append(0, probability * (1 - probability) ** (ages - 1) * free.route_home[1:])
    return (first_spell + probability * (first_spell.cumsum() - first_spell)).cumsum()
