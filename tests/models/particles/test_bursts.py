"""Cutting a run into pieces and bursts must not show in the data."""

import os
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.models.particles import schedule
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.theory.particles import cooperative_variance


@pytest.mark.parametrize(
    "options",
    [
        {"n": 2, "replicas": 40_000, "times": [0.1, 0.2]},
        {"n": 40_000, "replicas": 5, "times": [0.1, 0.2]},
        {"n": 50, "replicas": 30, "times": np.linspace(0, 1, 200), "trajectories": True},
    ],
)
def test_threads_do_not_change_the_data_and_replicas_differ(options):
    one, three = (sr.simulate(rho=8, alpha=1, seed=1, threads=t, **options) for t in (1, 3))
    xr.testing.assert_identical(one, three)
    assert len(np.unique(one["mean"][:, -1])) == options["replicas"]


def test_what_is_kept_does_not_change_the_run():
    shared = {"n": 70_000, "rho": 8, "times": [0.1, 0.2], "seed": 1}
    bare = sr.simulate(**shared, keep_positions=False)
    full = sr.simulate(**shared, replicas=2, histogram_edges=[0, 1], tail_edges=[1])
    assert np.array_equal(bare["variance"][0], full["variance"][0])


@pytest.mark.parametrize("engine", ["tuned", "plain"])
def test_tiny_bursts_leave_the_process_exact(engine, monkeypatch, score):
    monkeypatch.setattr(schedule, "BURST_EVENTS", 2000)
    monkeypatch.setattr(schedule, "EVENTS_PER_PARTICLE_BETWEEN_RESTARTS", 2.5)
    times = np.array([0.1, 3])
    run = sr.simulate(n=2000, rho=8, drift=5, times=times, replicas=60, engine=engine, seed=2)
    assert score(run["mean"], 5 * times) < 4 < score(run["mean"], 5.02 * times)
    assert score(run["variance"], cooperative_variance(times, 8)) < 4


@given(
    n=st.sampled_from([2, 200, 200_000, 20_000_000]),
    shares=st.lists(st.floats(0, 1), min_size=1, max_size=20, unique=True),
    events=st.sampled_from([1e3, 1e7, 1e10]),
)
def test_legs_are_short_reach_each_time_once_and_keep_the_clock_precise(n, shares, events):
    rate = 21 * (n - 1) / 2
    times = np.unique(np.array(shares) * events / rate)
    stages = list(schedule.stages(ParticleParameters(n=n, rho=21, alpha=1, times=times), times))
    assert [index for stage in stages for index in stage.outputs] == list(range(len(times)))
    elapsed, clock = np.longdouble(0), 0.0
    for stage in stages:
        ends = elapsed + np.cumsum(stage.spans)
        if stage.outputs:
            np.testing.assert_allclose(ends.astype(float), times[stage.outputs], rtol=1e-12)
        assert stage.clock == clock  # a clock that stepped back would make an idle time negative
        elapsed, clock = ends[-1], stage.clock + stage.spans[-1]
        assert stage.spans.sum() * rate <= schedule.BURST_EVENTS * (1 + 1e-9)
        assert np.spacing(clock) < 1e-6 / rate
        clock *= not stage.takes_snapshots


@pytest.mark.parametrize("threads", [1, 2])
def test_an_interrupt_ends_a_run_of_hours(threads):
    shares = []

    def interrupt(share):
        shares.append(share)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sr.simulate(n=1000, rho=21, times=5e7, replicas=2, threads=threads, progress=interrupt)
    assert max(shares) < 1e-4


def test_a_cpu_without_vector_extensions_gives_the_same_run():
    """Only rounding differs, for want of fused multiply-add."""
    call = "sr.simulate(n=1000, rho=21, alpha=1.5, times=1, seed=1)['variance'].item()"
    command = [sys.executable, "-c", f"import selfreset as sr; print({call})"]
    environment = os.environ | {
        "NUMBA_CPU_NAME": "generic",
        "PYTHONPATH": os.pathsep.join(sys.path),
    }
    generic = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    assert float(generic) == pytest.approx(eval(call), rel=1e-9)
