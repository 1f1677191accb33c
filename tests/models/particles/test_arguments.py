import json
import math

import numpy as np
import pytest
import xarray as xr
from scipy.special import erfc

import selfreset as sr
from selfreset.models.particles.parts.kernel.tabulation import TOLERANCE, tabulate

BASE = {"n": 10, "rho": 8, "times": [1], "seed": 1}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 1}, "n: must be greater than or equal to 2"),
        ({"n": 1e9}, "limits.memory_gib"),
        ({"times": [1e15]}, "limits.events"),
        ({"times": [1e300], "rho": 1e100}, "limits.events"),
        ({"times": [0], "rho": 1e308}, r"rho: must be at most 1e\+100"),
        ({"start": [[1e200]]}, "start: must be at most"),
        ({"noise": "geometric", "volatility": 1e200}, "volatility: must be at most"),
        ({"noise": "coloured", "correlation_time": 1e-320}, "correlation_time: is too small"),
        ({"force": [1], "time_step": 1e-320, "times": [0]}, "time_step: is too small"),
        ({"group": 1}, "group: must be a whole number from 2 up, or all"),
        ({"group": 11}, "group: must be at most n"),
        ({"group": 3, "scheme": "extrinsic"}, "group: needs scheme: cooperative"),
        ({"group": 3, "rule": lambda x, y, u: (x, y)}, "rule: is for pairs"),
        ({"group": 3, "trajectories": True}, "trajectories: log pairs"),
        (
            {"group": 3, "engine": "all-pairs"},
            "group: the all-pairs engine cannot run with group: 3",
        ),
        ({"waiting": "periodic"}, "waiting: periodic needs clock: shared"),
        ({"clock": "shared", "waiting": "gamma"}, "waiting_shape: is required"),
        ({"clock": "shared", "waiting": "pareto", "waiting_shape": 1}, "must be above 1"),
        ({"waiting_shape": 2}, "waiting_shape: needs waiting: gamma or pareto"),
        ({"space": "ring"}, "length: is required"),
        ({"length": 2}, "length: needs space"),
        ({"space": "ring", "length": 1e-20}, "length: is lost in rounding"),
        ({"space": "ring", "length": 2, "group": 3}, "group: must be 2 with space: ring"),
        ({"space": "ring", "length": 2, "observe": "radius"}, "observe: radius is about the mean"),
        ({"space": "box", "length": 2, "drift": 1}, "drift: cannot be sampled exactly"),
        ({"space": "box", "length": 2, "start": 1.5}, "start: must lie in the box"),
        ({"diffusion": [1, 2, 3]}, "diffusion: has 3 values"),
        ({"dim": 4}, "dim: "),
        ({"kernel": "gausian"}, "kernel: .*did you mean 'gaussian'"),
        ({"noise": "coloured"}, "correlation_time: is required"),
        ({"correlation_time": 1}, "correlation_time: needs noise: coloured"),
        ({"volatility": 1}, "volatility: needs noise: geometric"),
        ({"noise": "geometric", "volatility": 1, "drift": 1}, "drift: cannot be sampled exactly"),
        ({"time_step": 0.01}, "time_step: needs engine: all-pairs"),
        ({"engine": "all-pairs", "time_step": 1}, "time_step: must be well below 0.125"),
        ({"engine": "all-pairs", "n": 1e5}, "n: must be at most"),
        ({"trajectories": True, "dim": 2}, "trajectories: need dim: 1"),
        ({"histogram_edges": [0]}, "histogram_edges: must hold at least two"),
        ({"start": [0, 1, 2]}, "start: has 3 points"),
        ({"start": [0, 1], "dim": 2}, "start: must be points of dim 2"),
        ({"start": [0, math.nan]}, "start: must be a finite number"),
        ({"rule": "midpiont"}, "rule: .*did you mean 'midpoint'"),
        ({"rule": "copy", "scheme": "extrinsic"}, "rule: needs scheme: cooperative"),
        ({"extrinsic_rate": 1, "scheme": "free"}, "extrinsic_rate: needs scheme: cooperative"),
        ({"fraction": 1.5}, "fraction: must be less than or equal to 1"),
        ({"rule": lambda x, y, u: (x, y), "dim": 2}, "rule: a function needs dim: 1"),
        ({"rule": lambda x, y: (x, y)}, r"rule: .*returns something.*must take \(positions, u\)"),
        ({"rule": lambda x: x}, r"rule: .*must take \(x, y, u\)"),
        ({"rule": lambda x, y, u: x}, "rule: .*cannot be compiled .*return two numbers"),
        ({"rule": lambda x, y, u: (tabulate(x), y)}, "rule: .*cannot be compiled .*'tabulate'"),
        ({"rule": lambda x, y, u: (x, math.sqrt(y))}, "rule: .*gives no number"),
        ({"rule": lambda x, y, u: (x, (x, y)[int(3 * u)])}, "rule: .*gives no number"),
        ({"force": [0, 1], "dim": 2}, "force: needs dim: 1"),
        ({"force": [1], "noise": "geometric", "volatility": 1}, "force: needs white or coloured"),
        ({"force": "x**2"}, "force: must be a finite number"),
        ({"force": []}, "force: must hold at least one value"),
        ({"force": lambda x: 1 / x}, "force: fails at χ = 0 with ZeroDivisionError"),
        ({"force": np.vectorize(abs)}, "force: .*cannot be compiled .*no plain function"),
        ({"force": [0, 0, 0, 1], "times": 9}, "force: throws particles to infinity"),
        ({"force": [0, 0, 0, -1], "start": 9, "time_step": 0.2}, "try a time_step below 0.2"),
        ({"force": [0, -1e15]}, "force: is too steep for a default step"),
        ({"progress": "yes"}, "progress: must be True, False or a function"),
        ({"kernel": lambda d: d / (1 + d)}, "kernel: must not rise"),
        ({"kernel": lambda d: math.exp(-((d - 2) ** 2))}, "kernel: must not rise"),
        ({"kernel": lambda d: 2 * math.exp(-d)}, r"kernel: must lie in \[0, 1\]"),
        ({"kernel": lambda d: 1 - d}, r"kernel: must lie in \[0, 1\]"),
        ({"kernel": lambda d: math.nan}, r"kernel: must lie in \[0, 1\]"),
        ({"kernel": lambda d, alpha: 1}, r"kernel: .*must take \(distance\)"),
    ],
)
def test_refusals_name_their_cause(options, message):
    with pytest.raises(sr.InputError, match=message) as refusal:
        sr.simulate(**BASE | options)
    assert "\n" not in str(refusal.value)


def test_an_alpha_that_the_kernel_ignores_is_pointed_out():
    with pytest.warns(UserWarning, match="alpha has no effect") as caught:
        sr.simulate(**BASE, alpha=2, kernel="gaussian")
    assert caught[0].filename == __file__


def test_no_correlation_time_is_white_noise():
    white, limit = sr.simulate(**BASE), sr.simulate(**BASE, noise="coloured", correlation_time=0)
    xr.testing.assert_equal(white, limit)


def test_stored_parameters_repeat_the_run():
    run = sr.simulate(n="1e1", rho=8, dim="2", start=np.ones((2, 2)), times=np.arange(3))
    xr.testing.assert_identical(sr.simulate(**json.loads(run.attrs["parameters"])), run)


def test_a_kernel_function_must_be_passed_again():
    def tent(distance):
        return max(0, 1 - distance)

    run = sr.simulate(**BASE, kernel=tent)
    stored = json.loads(run.attrs["parameters"])
    with pytest.raises(sr.InputError, match="pass it again as kernel="):
        sr.simulate(**stored)
    xr.testing.assert_identical(sr.simulate(**stored | {"kernel": tent}), run)


@pytest.mark.parametrize(
    "kernel",
    [
        erfc,
        lambda d: 1 / (1 + d**1.5),
        lambda d: min(1, d**-2),
        lambda d: 1 - math.tanh(d),
        lambda d: 0.25 + 0.5 * np.exp(-np.sqrt(d)),
        lambda d: np.where(d < 1.234, 0.9, 0.1),
        lambda d: d < 3,
    ],
)
def test_a_table_follows_its_function_far_into_the_tail(kernel):
    distances = 10 ** np.random.default_rng(1).uniform(-9, 9, 5000)
    exact = np.array([kernel(distance) for distance in distances], dtype=float)
    tabulated = np.interp(distances, *tabulate(kernel))
    np.testing.assert_allclose(tabulated, exact, rtol=TOLERANCE, atol=1e-15)


def test_an_overflow_far_out_counts_as_zero():
    distances, values = tabulate(lambda d: 1 / (1 + math.exp(d)))
    assert values[0] == 0.5 and not values[distances > 800].any()
