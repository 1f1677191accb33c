"""The fleets in plain NumPy, vectorised over vehicles and replicas: a yardstick and a reference."""

import numpy as np
from scipy.spatial import KDTree

from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.models.vehicles.rounds import TOWARDS_PARTNER
from selfreset.streets.roads import open_roads, quarter_junctions, start_junction


def ride_numpy(**keywords: object) -> np.ndarray:
    """The variance by replica and ride, for the keywords of `selfreset.ride`."""
    given = VehicleParameters.checked(keywords)
    random = np.random.Generator(np.random.SFC64(given.seed))
    roads = open_roads(given.streets, given.one_way)
    start = start_junction(given.streets, roads, given.start)
    quarter, degree = quarter_junctions(given.streets, roads), np.diff(roads.first).astype(float)
    target, junctions = roads.target.astype(np.intp), np.flatnonzero(roads.open)
    points = given.streets.position @ [1, 1j]
    tree = KDTree(given.streets.position[junctions])

    at = np.full((given.replicas, given.vehicles), start)
    variance = np.zeros((given.replicas, given.rides + 1))
    for ride in range(1, given.rides + 1):
        for _ in range(given.steps):
            choice = (random.random(at.shape) * degree.take(at)).astype(np.intp)
            at = target.take(roads.first.take(at) + choice)
        if given.preference:
            diverted = random.random(at.shape) < given.preference
            at[diverted] = random.choice(quarter, diverted.sum())
        if given.scheme == "extrinsic":
            at[random.random(at.shape) < given.reset_probability] = start
        elif given.scheme == "cooperative":
            fleets, vehicles = np.nonzero(random.random(at.shape) < given.reset_probability)
            partners = (vehicles + random.integers(1, given.vehicles, len(fleets))) % given.vehicles
            # A fleet's resets follow one another, so the n-th of every fleet go together.
            turn = np.arange(len(fleets)) - np.searchsorted(fleets, fleets)
            for now in range(turn.max(initial=-1) + 1):
                chosen = np.flatnonzero(turn == now)
                own, other = (fleets[chosen], vehicles[chosen]), (fleets[chosen], partners[chosen])
                middle = points[at[own]] + TOWARDS_PARTNER * (points[at[other]] - points[at[own]])
                at[own] = at[other] = junctions[tree.query(middle.view(float).reshape(-1, 2))[1]]
        variance[:, ride] = points.take(at).var(axis=1, ddof=1)
    return variance
