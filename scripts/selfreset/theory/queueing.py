"""A fleet under random requests, late in a run: a closed queueing network, or a listed chain."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

_TIED = 1e-12  # km


class Late(NamedTuple):
    """A fleet after infinitely many requests."""

    served: float  # the share of requests
    distance: float  # of resets, in km for each ride
    lost: np.ndarray  # by place, as a share of all requests


def request_shares(ends: np.ndarray, places: int) -> np.ndarray:
    """The share of requests by origin and destination."""
    routes = ends[:, 0].astype(np.int64) * places + ends[:, 1]
    return np.bincount(routes, minlength=places**2).reshape(places, places) / len(ends)


def one_vehicle(shares: np.ndarray, resetting: float, depot: int) -> np.ndarray:
    """The rates, per request, at which a lone vehicle goes from place to place; a generator."""
    leaving, rates = shares.sum(axis=1), (1 - resetting) * shares
    rates[:, depot] += resetting * leaving
    rates[np.diag_indices_from(rates)] -= leaving
    return rates


def mean_value_analysis(
    shares: np.ndarray, position: np.ndarray, vehicles: int, resetting: float, depot: int
) -> Late:
    """Without resets or with resets to a depot, each place is a queue that its requests serve.

    An arriving vehicle finds the mean queues of a fleet without it, which gives a recursion.

    >>> even = np.array([[0, 0.5], [0.5, 0]])
    >>> mean_value_analysis(even, np.eye(2), vehicles=3, resetting=0, depot=0).served
    0.75
    """
    balance = one_vehicle(shares, resetting, depot).T
    balance[0] = 1  # one equation follows from the others, and gives way to the sum
    alone = np.linalg.solve(balance, np.arange(len(balance)) == 0).clip(0)
    queues = np.zeros_like(alone)
    for fleet in range(1, vehicles + 1):
        waits = alone * (1 + queues)
        queues = waits * (scale := fleet / waits.sum())
    occupied, leaving = scale * alone, shares.sum(axis=1)
    served, to_depot = occupied @ leaving, np.hypot(*(position - position[depot]).T)
    moved = resetting * occupied @ shares @ to_depot
    return Late(float(served), float(moved / served), leaving * (1 - occupied))


class Chain(NamedTuple):
    """What one request does, from each way in which a fleet can be spread over the places."""

    states: list[tuple[int, ...]]
    transitions: np.ndarray
    served: np.ndarray
    moved: np.ndarray  # km


def listed_pairs(
    shares: np.ndarray, position: np.ndarray, vehicles: int, resetting: float
) -> Chain:
    """A small fleet with resets in pairs, listed in full."""
    states = list(combinations_with_replacement(range(len(shares)), vehicles))
    index, apart = {state: row for row, state in enumerate(states)}, cdist(position, position)
    from_middle = np.linalg.norm((position[:, None] + position)[:, :, None] / 2 - position, axis=-1)
    nearest = from_middle <= from_middle.min(axis=-1, keepdims=True) + _TIED

    def after_ride(others: list[int], goal: int) -> Iterator[tuple[float, list[int], float]]:
        yield 1 - resetting, [*others, goal], 0.0
        for partner, there in enumerate(others):
            for middle in (tied := np.flatnonzero(nearest[goal, there]).tolist()):
                fleet = [*others[:partner], *others[partner + 1 :], middle, middle]
                km = apart[goal, middle] + apart[there, middle]
                yield resetting / len(others) / len(tied), fleet, km

    chain = Chain(states, np.zeros((len(states), len(states))), *np.zeros((2, len(states))))
    for row, state in enumerate(states):
        for origin in set(state):
            (others := list(state)).remove(origin)
            chain.served[row] += shares[origin].sum()
            for goal in np.flatnonzero(shares[origin]).tolist():
                for chance, fleet, km in after_ride(others, goal):
                    chain.transitions[row, index[*sorted(fleet)]] += shares[origin, goal] * chance
                    chain.moved[row] += shares[origin, goal] * chance * km
        chain.transitions[row, row] += 1 - chain.served[row]
    return chain
