"""Combinations that have no theory, against a simulation that shares nothing with the engine."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import selfreset as sr


class Stepped:
    """Small steps of time, in NumPy. It takes the keywords of `simulate` and `first_passage`."""

    motion, space = "brownian", "open"
    n = dim = searchers = 1
    rho = alpha = rate = pause = drift = trap = start = reset_to = target_radius = 0
    speed = tumble_rate = rotational_diffusion = 0
    return_speed = length = np.inf

    def __init__(self, runs, step, **keywords):
        self.diffusion = 0 if "motion" in keywords else 1
        vars(self).update(keywords, step=step, rng=np.random.default_rng(1))
        self.x = np.zeros((runs, self.n, self.dim)) + self.start
        self.heading = self.directions(self.x.shape)
        self.away = np.zeros((runs, self.n))  # how long a return still lasts
        self.came_from = np.ones(self.x.shape)  # where it began, seen from home

    def directions(self, shape):
        normal = self.rng.normal(size=shape)
        return normal / np.linalg.norm(normal, axis=-1, keepdims=True)

    def happens(self, rate, shape):
        return self.rng.random(shape) < rate * self.step

    def wrapped(self, way):
        return way - self.length * np.rint(way / self.length) if self.space == "ring" else way

    def move(self, span):
        shape, free = self.x.shape, (self.away <= 0)[..., None]
        way = span * (
            self.speed * self.heading - self.trap * self.x + self.drift * np.eye(self.dim)[0]
        )
        if self.diffusion:
            way += np.sqrt(2 * self.diffusion * span) * self.rng.normal(size=shape)
        if self.motion == "levy":  # on a line
            flights = stats.levy_stable.rvs(self.levy_index, 0, size=shape, random_state=self.rng)
            way += span ** (1 / self.levy_index) * flights
        self.x, self.away = self.x + free * way, self.away - span
        if self.space == "box":
            walls = np.rint(self.x / self.length)
            sign = 1 - 2 * (walls % 2)
            self.x, self.heading = sign * (self.x - walls * self.length), sign * self.heading

    def reset(self):
        if self.rotational_diffusion:
            kick = np.sqrt(2 * self.rotational_diffusion * self.step) * self.rng.normal(
                size=self.x.shape
            )
            self.heading += kick - self.heading * (kick * self.heading).sum(-1, keepdims=True)
            self.heading /= np.linalg.norm(self.heading, axis=-1, keepdims=True)
        back = self.happens(self.rate, self.away.shape) & (self.away <= 0)
        self.came_from[back] = self.wrapped(self.x[back] - self.reset_to)
        way_home = np.linalg.norm(self.came_from[back], axis=-1)
        self.x[back], self.away[back] = self.reset_to, self.pause + way_home / self.return_speed
        fresh = back | self.happens(self.tumble_rate, back.shape)
        self.heading[fresh] = self.directions((fresh.sum(), self.dim))
        for i, j in combinations(range(self.n if self.rho else 0), 2):
            runs = np.flatnonzero(self.happens(self.rho / self.n, len(self.x)))
            way = self.wrapped(self.x[runs, j] - self.x[runs, i])
            meets = self.rng.random(runs.size) < 1 / (1 + np.linalg.norm(way, axis=1) ** self.alpha)
            runs = runs[meets]
            self.x[runs, i] = self.x[runs, j] = self.x[runs, i] + way[meets] / 2

    def positions(self, time):
        for _ in range(round(time / self.step)):
            self.move(self.step / 2), self.reset(), self.move(self.step / 2)
        travel = (self.away - self.pause).clip(0) * min(self.return_speed, 1e100)
        behind = self.came_from / (np.linalg.norm(self.came_from, axis=-1, keepdims=True) + 1e-300)
        return self.wrapped(self.x + travel[..., None] * behind)

    def gaps(self):
        x = self.x[:, : self.searchers]
        if not self.target_radius:
            return np.maximum(self.target - x[..., 0], 0)
        return np.maximum(
            np.linalg.norm(self.wrapped(x - self.target), axis=-1) - self.target_radius, 0
        )

    def passage_times(self):
        times, runs = np.full(len(self.x), float(self.time_cap)), np.arange(len(self.x))
        for count in range(round(self.time_cap / self.step)):
            before, free = self.gaps(), self.away[:, : self.searchers] <= 0
            self.move(self.step)
            touching = np.exp(-before * self.gaps() / (self.diffusion * self.step + 1e-300))
            left = ~(free & (self.rng.random(before.shape) < touching)).any(axis=1)
            times[runs[~left]] = (count + 0.5) * self.step
            runs = runs[left]
            for name in ("x", "heading", "away", "came_from"):
                setattr(self, name, getattr(self, name)[left])
            self.reset()
        return times


MOST_ERRORS = 4.5
STEP = 0.005  # its bias is well below the standard error of these runs
RUNS = {"motion": "run-and-tumble", "speed": 2, "tumble_rate": 3}
ACTIVE = {"motion": "active", "speed": 2, "rotational_diffusion": 1.5, "dim": 2}
LEVY = {"motion": "levy", "levy_index": 1.3}
PAIRS = {"n": 3, "rho": 9, "alpha": 1.5}
DISC = {"dim": 2, "target": [0.7, 0], "target_radius": 0.3}

pytestmark = pytest.mark.filterwarnings("ignore:.*(censored|infinite variance)")


def errors_apart(one, other):
    return abs(one.mean() - other.mean()) / np.hypot(stats.sem(one), stats.sem(other))


def waves(points):
    """Of one particle, and of the gap to another."""
    x = np.asarray(points).reshape(*points.shape[:2], -1)
    return np.cos(1.5 * x[:, 0, 0] + 0.3) + np.cos(2 * (x[:, 0, -1] - x[:, 1, -1]))


@pytest.mark.parametrize(
    ("model", "wrong"),
    [
        (RUNS | PAIRS | {"space": "box", "length": 1.5}, {"length": 1.2}),
        (ACTIVE | PAIRS | {"space": "ring", "length": 2, "drift": 1}, {"rho": 3}),
        (LEVY | PAIRS | {"trap": 2, "drift": 1}, {"trap": 1.4}),
        (RUNS | {"n": 2, "rate": 2, "return_speed": 1, "pause": 0.2, "dim": 2}, {"pause": 0}),
        (
            RUNS | {"n": 2, "rate": 2, "return_speed": 0.7, "space": "box", "length": 1},
            {"return_speed": 100},
        ),
        (
            {"n": 2, "rate": 2, "return_speed": 0.7, "space": "ring", "length": 2, "reset_to": 0.8},
            {"reset_to": 0},
        ),
    ],
)
def test_a_cloud_that_is_extended_halfway(model, wrong):
    def extended(**keywords):
        half = sr.simulate(**keywords, times=[0.45], replicas=20_000, seed=1, threads=1)
        assert sr.rerun(half)["position"].equals(half["position"])
        return waves(sr.extend(half, times=[1])["position"])

    right = waves(Stepped(5000, STEP, **model).positions(1))
    assert errors_apart(extended(**model), right) < MOST_ERRORS
    assert errors_apart(extended(**model | wrong), right) > MOST_ERRORS


@pytest.mark.parametrize(
    ("model", "wrong"),
    [
        (RUNS | DISC | PAIRS | {"searchers": 2}, {"speed": 1.4}),
        (
            RUNS | DISC | {"rate": 1, "diffusion": 0.3, "space": "box", "length": 2.2},
            {"diffusion": 0.1},
        ),
        (ACTIVE | DISC | {"rate": 3, "pause": 0.4}, {"pause": 0}),
        (DISC | PAIRS | {"rate": 1, "trap": 1}, {"target_radius": 0.25}),
        ({"rate": 1, "target": 1, "reset_to": 1.2, "pause": 0.3, "return_speed": 2}, {"pause": 0}),
        (LEVY | PAIRS | {"target": 1, "target_radius": 0.2, "time_step": STEP}, {"levy_index": 1}),
    ],
)
def test_a_search(model, wrong):
    def times(**keywords):
        result = sr.first_passage(**keywords, time_cap=1.5, runs=15_000, seed=1, threads=1)
        return result["passage_time"].values

    right = Stepped(5000, STEP, **model, time_cap=1.5).passage_times()
    assert errors_apart(times(**model), right) < MOST_ERRORS
    assert errors_apart(times(**model | wrong), right) > MOST_ERRORS
