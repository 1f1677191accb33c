"""Tells whether a city is too small for resets to make a difference.

A vehicle rides about 1/p times between resets, which holds the fleet's variance at about that of
a free fleet of this age. A free fleet is bounded too, by the edge of the city. So the effect shows
only if the first bound lies well below the second.

This does not use `selfreset.theory`, or an edit there would prepare the streets anew, and with
them every simulation of a fleet.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from selfreset.streets.network import Streets
from selfreset.streets.roads import open_roads, start_junction

# A fleet is described by these arguments of `selfreset.ride`, and perhaps its start.
PAPERS_FLEET = {"steps": 10, "rides": 100, "reset_probability": 0.1}
# A fleet with this share of the city's variance is half as wide as the city.
LARGEST_SHARE = 1 / 4
_SETTLING_TIMES = 5  # in units of 1/p
# A longer walk is cut short to save time. It has then spread less, so no false notice can result.
_MOST_STEPS = 2000


def held_share(streets: Streets, fleet: Mapping[str, Any]) -> float:
    """The exact variance of ``fleet`` under extrinsic resets, over that of the whole city.

    It is for two-way streets and no preferred quarter, whatever the fleet's own scheme.
    """
    roads, reset = open_roads(streets, one_way=False), fleet["reset_probability"]
    steps, degree = min(fleet["steps"], _MOST_STEPS), np.diff(roads.first)
    at_start = np.arange(streets.n_junctions) == start_junction(streets, roads, fleet.get("start"))
    chance = at_start.astype(float)
    for _ in range(math.ceil(min(fleet["rides"], _SETTLING_TIMES / reset, _MOST_STEPS / steps))):
        for _ in range(steps):
            chance = np.bincount(roads.target, (chance / degree).repeat(degree), len(chance))
        chance = (1 - reset) * chance + reset * at_start
    # A free vehicle ends up at each junction in proportion to the streets that meet there.
    return _variance(streets, chance) / _variance(streets, degree / degree.sum())


def _variance(streets: Streets, chance: np.ndarray) -> float:
    return float((chance @ (streets.position - chance @ streets.position) ** 2).sum())


def size_notice(streets: Streets, fleet: Mapping[str, Any]) -> str:
    """Empty if the city is large enough, or if the fleet has no resets to judge by."""
    reset = fleet["reset_probability"]
    if not reset or (share := held_share(streets, fleet)) <= LARGEST_SHARE:
        return ""
    return (
        f"This city is too small to show the effect of resetting with rides of {fleet['steps']} "
        f"streets and a reset probability of {100 * reset:g} %. Even a fleet that is reset to the "
        f"start reaches {100 * share:.0f} % of the variance of one that fills the city; a clear "
        f"effect needs less than {100 * LARGEST_SHARE:.0f} %. Use a larger street network, fewer "
        "steps in a ride, or more frequent resets."
    )
