"""A fleet that serves trips: a closed queueing network, or all its states listed."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

_TIED = 1e-12  # km

# From the places of the parked vehicles and that of one more, which arrives: the chance of each
# outcome, the places of all of them afterwards, and the km moved.
Arrival = Callable[[list[int], int], Iterator[tuple[float, list[int], float]]]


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


def arrivals(
    scheme: str, shares: np.ndarray, position: np.ndarray, resetting: float, depot: int = 0
) -> Arrival:
    """What may follow the end of a ride."""
    apart, busiest = cdist(position, position), np.argsort(-shares.sum(1).round(12), kind="stable")
    from_middle = np.linalg.norm((position[:, None] + position)[:, :, None] / 2 - position, axis=-1)
    nearest = from_middle <= from_middle.min(axis=-1, keepdims=True) + _TIED

    side = (np.arange(1000) + 0.5) / 500 - 1 + 1j
    nudges = np.concatenate([side * 1j**turn for turn in range(4)])

    @cache
    def middles(goal: int, there: int) -> list[tuple[int, float]]:
        """A tie goes to the place that is nearest after a tiny nudge, drawn from a square."""
        tied = np.flatnonzero(nearest[goal, there])
        wins = (position[tied] @ [nudges.real, nudges.imag]).argmax(axis=0)
        return [(place, np.mean(wins == index)) for index, place in enumerate(tied.tolist())]

    def arrival(others: list[int], goal: int) -> Iterator[tuple[float, list[int], float]]:
        parked = [*others, goal]
        empty = [place for place in busiest.tolist() if place not in parked]
        yield 1 - resetting, parked, 0.0
        if scheme == "extrinsic":
            yield resetting, [*others, depot], apart[goal, depot]
        elif scheme == "rebalance" and empty:
            *rest, fullest = sorted(parked, key=lambda place: (parked.count(place), -place))
            yield resetting, [*rest, empty[0]], apart[fullest, empty[0]]
        elif scheme == "cooperative" and others:
            for partner, there in enumerate(others):
                for middle, share in middles(goal, there):
                    fleet = [*others[:partner], *others[partner + 1 :], middle, middle]
                    km = apart[goal, middle] + apart[there, middle]
                    yield resetting / len(others) * share, fleet, km
        else:
            yield resetting, parked, 0.0

    return arrival


def listed_replay(
    ends: np.ndarray, events: np.ndarray, start: np.ndarray, vehicles: int, arrival: Arrival
) -> tuple[float, float]:
    """The mean number of recorded trips that a small fleet serves, and its mean km of resets.

    A state is the places of the parked vehicles, and the trips that are under way. The event 2i
    is the start of trip i, and 2i + 1 its end. Vehicles begin at places with the chances ``start``.
    """
    chances: dict[tuple[tuple[int, ...], frozenset[int]], float] = defaultdict(float)
    for places in product(range(len(start)), repeat=vehicles):
        chances[tuple(sorted(places)), frozenset()] += start[list(places)].prod()
    served = moved = 0.0
    for trip, arrives in (divmod(event, 2) for event in events.tolist()):
        before, chances, place = chances, defaultdict(float), int(ends[trip, arrives])
        for (parked, riding), chance in before.items():
            if arrives and trip in riding:
                for share, fleet, km in arrival(list(parked), place):
                    chances[tuple(sorted(fleet)), riding - {trip}] += chance * share
                    moved += chance * share * km
            elif not arrives and place in parked:
                (others := list(parked)).remove(place)
                chances[tuple(others), riding | {trip}] += chance
                served += chance
            else:
                chances[parked, riding] += chance
    return served, moved


def listed_pairs(
    shares: np.ndarray,
    position: np.ndarray,
    vehicles: int,
    resetting: float,
    scheme: str = "cooperative",
) -> Chain:
    """A small fleet under random requests, listed in full; by default with resets in pairs."""
    states = list(combinations_with_replacement(range(len(shares)), vehicles))
    index = {state: row for row, state in enumerate(states)}
    after_ride = arrivals(scheme, shares, position, resetting)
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
