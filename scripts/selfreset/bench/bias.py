"""The bias of searches, and of whatever takes steps, at the default settings."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import integrate, special

from selfreset.bench.measure import Row, excess
from selfreset.models.particles.engine import simulate
from selfreset.models.search.engine import first_passage
from selfreset.models.search.parameters import SearchParameters
from selfreset.prediction import predict
from selfreset.theory.laplace import Complexes, inverted

_RUNS, _STEPPED_RUNS, _SHORTER, _LONGER = 1_000_000, 250_000, 4, 100
_ACTIVE: dict[str, Any] = {"motion": "active", "speed": 1, "rotational_diffusion": 1, "dim": 2}
_WITH_A_THEORY: dict[str, dict[str, Any]] = {
    "a trap": {"target": 1, "trap": 2},
    "a double well": {"target": 1.5, "force": [0, 2, 0, -1]},
}
_WITHOUT_A_THEORY: dict[str, dict[str, Any]] = {
    "coloured noise": {"target": 0.5, "noise": "coloured", "correlation_time": 1},
    "an active particle": {"target": 0.5, "target_radius": 0.3, **_ACTIVE},
}


def _times(runs: int, seed: int = 1, **model: Any) -> np.ndarray:
    limits: Any = {"events": 1e13}
    return first_passage(**model, runs=runs, seed=seed, limits=limits)["passage_time"].values


def exact_time(**model: Any) -> float:
    return float(predict(model="search", **model)["passage_time"])


def _row(what: str, sample: np.ndarray, truth: np.ndarray | float, at_most: float) -> Row:
    bias, error = excess(sample, truth)
    return Row(f"Bias, {what}", 100 * bias, f"± {100 * error:.2f} %", at_most)


def _arrival_against_a_drift(dim: int, radius: float, far: float, rate: float, v: float) -> float:
    """E exp(−rT) without returns, as a series of multipoles. The drift −v leads away."""
    n, z, order = np.arange(80), math.sqrt(rate + v * v / 4), dim / 2 - 1
    if dim == 2:
        weights = np.where(n, 2, 1) * special.iv(n, v * radius / 2)
    else:
        weights = (2 * n + 1) * special.spherical_in(n, v * radius / 2)
    decays = special.kv(n + order, z * far) / special.kv(n + order, z * radius)
    return math.exp(-v * far / 2) * (radius / far) ** order * float(weights @ decays)


def _arrival_of_a_run(dim: int, radius: float, far: float, rate: float, v: float) -> float:
    """The same for one straight run at the speed v, averaged over its angle to the centre."""

    def at(angle: float) -> float:
        way = far * math.cos(angle) - math.sqrt(radius**2 - (far * math.sin(angle)) ** 2)
        return math.exp(-rate * way / v) * (1 / math.pi if dim == 2 else math.sin(angle) / 2)

    return float(integrate.quad(at, 0, math.asin(radius / far))[0])


def _arrival_of_a_flight(index: float) -> float:
    """The same beyond 1, at r = 1: Spitzer's formula gives the transform of a flight's maximum."""

    def of_the_tail(s: Complexes) -> Complexes:
        area, _ = integrate.quad_vec(lambda k: math.log1p(k**index) * s / (s**2 + k**2), 0, np.inf)
        return (1 - np.exp(-area / math.pi)) / s

    return float(inverted(of_the_tail, 1, terms=64).value)


def _gap_to_a_disc(x: np.ndarray, *, far: float, radius: float) -> float:
    return math.sqrt((x[0] - far) ** 2 + x[1] ** 2) - radius


def shape_rows() -> Iterator[Row]:
    """The searcher returns about as often as it can cross the gap to the target."""
    for radius in (0.005, 50):
        gap = min(radius, 1)
        far, rate, v = radius + gap, gap**-2, 1 / gap
        for dim, name in ((2, f"a disc of radius {radius}"), (3, f"a ball of radius {radius}")):
            alone: dict[str, Any] = {"dim": dim, "rate": rate}
            search = alone | {"target": far, "target_radius": radius}
            free = exact_time(**search)
            drifting, running = (
                (1 / arrival(dim, radius, far, rate, speed) - 1) / rate
                for arrival, speed in ((_arrival_against_a_drift, v / 2), (_arrival_of_a_run, v))
            )
            runs = {"motion": "run-and-tumble", "speed": v, "tumble_rate": 0}
            yield _row(f"{name}, a free searcher", _times(_RUNS, 1, **search), free, 0.3)
            yield _row(f"{name}, a drift", _times(_RUNS, 2, **search, drift=-v / 2), drifting, 0.3)
            yield _row(f"{name}, straight runs", _times(_RUNS, 3, **search, **runs), running, 0.3)
            if dim == 2:
                times = _times(_RUNS, 4, **alone, target=_gap_to_a_disc, far=far, radius=radius)
                yield _row(f"{name}, given as a function", times, free, 0.3)


def step_rows() -> Iterator[Row]:
    """All return at the rate 1."""
    what = "default step, a search with"
    for name, model in _WITH_A_THEORY.items():
        times = _times(_STEPPED_RUNS, rate=1, **model)
        yield _row(f"{what} {name}", times, exact_time(rate=1, **model), 1)
    times = _times(_STEPPED_RUNS, rate=1, target=2, noise="geometric", volatility=1)
    of_the_logarithm = exact_time(rate=1, target=math.log(2), diffusion=0.5, drift=-0.5)
    yield _row(f"{what} geometric noise", times, of_the_logarithm, 1)
    for name, model in _WITHOUT_A_THEORY.items():
        step = SearchParameters.checked({"rate": 1, **model}).step / _SHORTER
        finer = _times(_STEPPED_RUNS, 2, rate=1, time_step=step, **model)
        times = _times(_STEPPED_RUNS, rate=1, **model)
        yield _row(f"{what} {name}, against a quarter of it", times, finer, 1)
    flights: dict[str, Any] = {"rate": 1, "target": 1, "motion": "levy", "levy_index": 1.5}
    step = _LONGER * SearchParameters.checked(flights).step
    times = _times(_STEPPED_RUNS, **flights, time_step=step)
    coarse, error = excess(times, 1 / _arrival_of_a_flight(1.5) - 1)
    scale = 100 / _LONGER ** (1 / 1.5)  # the bias is in proportion to the length of one step
    what = f"Bias, {what} Lévy flights, μ = 1.5, scaled from {_LONGER} times it"
    yield Row(what, scale * coarse, f"± {scale * error:.2f} %", 1)
    cloud = simulate(n=20_000, replicas=50, times=[4], rate=1, seed=1, **_ACTIVE)
    variance = predict(cloud, ["variance"])["variance"].item()
    yield _row(
        "default step, the variance of active particles", cloud["variance"].values, variance, 1
    )
