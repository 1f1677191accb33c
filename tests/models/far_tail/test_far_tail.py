"""The tracers against exact tails and against particles, and what they refuse."""

import math

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error
from selfreset.models.far_tail import engine
from selfreset.models.far_tail.identities import checks
from selfreset.models.far_tail.parameters import FarTailParameters

SMALL = {"rho": 21, "tracers": 16, "seed": 1, "threads": 1}


def misfit(result):
    return min(check.p_value for check in checks(result))


def claiming(result, rho):
    parameters = result.attrs["parameters"].replace(f'"rho": {result.rho}', f'"rho": {rho}')
    return result.assign_attrs(parameters=parameters)


def test_the_exact_tail_comes_out_and_a_rate_that_is_two_per_cent_off_does_not():
    result = sr.far_tail(distances=[0, 1, 4, 10], replicas=8, **SMALL)
    assert (result["share"].sel(distance=0) == 1).all()
    assert misfit(result) > 1e-3 and misfit(claiming(result, 21.42)) < 1e-6
    theory = sr.predict(result)["share"]
    assert theory.sel(distance=10).item() == pytest.approx(2.502e-14, rel=1e-3, abs=0)
    assert theory.sel(distance=0).item() == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(("dim", "rho"), [(1, 21), (3, 48)])
def test_the_exact_exponent_comes_out(dim, rho):
    result = sr.far_tail(alpha=2, dim=dim, distances=[300, 3e4], replicas=5, **SMALL | {"rho": rho})
    assert misfit(result) > 1e-3
    # A tail whose far partners are left out has the exponent of a density that is 4 % higher.
    assert misfit(claiming(result, 1.04 * rho)) < 1e-3


@pytest.mark.parametrize(
    ("options", "distance"),
    [
        ({"alpha": 1, "rule": "uniform"}, 4),
        ({"alpha": 0.5, "rule": "one-sided", "dim": 2, "partition_noise": 0.3}, 4.5),
    ],
)
def test_tracers_agree_with_counted_particles(options, distance):
    edges, times = [1, distance], np.arange(6, 26, 0.5)
    cloud = sr.simulate(
        n=5000, rho=21, times=times, tail_edges=edges, replicas=8, seed=1, threads=1, **options
    )
    counted, counted_error = mean_and_error(cloud["tail"].mean("time") / 5000)

    def deviation(**changes):
        result = sr.far_tail(distances=edges, replicas=8, **SMALL | options | changes)
        share, error = mean_and_error(result["share"])
        return abs((share - counted) / np.hypot(error, counted_error)).max()

    assert deviation() < 4 < deviation(fraction=0.8)


def test_the_mean_field_agrees_and_has_no_answer_for_another_rule():
    result = sr.far_tail(alpha=1, distances=[2, 20], replicas=6, **SMALL)
    theory, (share, error) = sr.predict(result), mean_and_error(result["share"])
    assert (abs(share - theory["share"]) < 4 * error + theory["share_error"]).all()
    with pytest.warns(UserWarning, match="not with rule"):
        other = sr.predict(model="far_tail", rho=21, alpha=1, rule="uniform", distances=[2])
    assert other["share"].isnull().all()


def test_a_kernel_as_a_function_gives_the_tail_of_the_built_in_one():
    def kernel(distance, *, power):
        return 1 / (1 + distance**power)

    own = sr.far_tail(kernel=kernel, power=1, distances=[8], replicas=2, **SMALL)
    built_in = sr.far_tail(alpha=1, distances=[8], replicas=2, **SMALL)
    assert own["share"].mean() / built_in["share"].mean() == pytest.approx(1, abs=0.12)


def test_replicas_are_the_same_alone_or_together_and_stop_at_the_smallest_share():
    keywords = SMALL | {"distances": [1, 3, 50], "smallest_share": 1e-3}
    whole = sr.far_tail(replicas=2, **keywords | {"threads": 2})
    xr.testing.assert_equal(sr.far_tail(first_replica=1, **keywords), whole.isel(replica=[1]))
    xr.testing.assert_identical(sr.rerun(whole), whole)
    assert whole["share"].notnull().all("replica").values.tolist() == [True, True, False]


def test_a_run_that_has_not_settled_goes_on_and_in_the_end_says_so(monkeypatch):
    keywords = SMALL | {"distances": [14], "tracers": 64}
    monkeypatch.setattr(FarTailParameters, "sweeps", lambda _: (1, 30))
    result = sr.far_tail(**keywords)
    assert result["sweeps"].item() > 61
    assert result["share"].item() / sr.predict(result)["share"].item() == pytest.approx(1, abs=0.2)
    monkeypatch.setattr(engine, "_ATTEMPTS", 1)
    with pytest.raises(sr.InputError, match="has not settled after 61 sweeps"):
        sr.far_tail(**keywords)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": 2.5}, "alpha: must be at most 2"),
        ({"alpha": 2, "rho": 8}, "rho: must be above 8"),
        ({"alpha": 2, "dim": 2, "rule": "uniform"}, "rho: must be above 24"),
        ({"kernel": "cutoff"}, "kernel: cutoff holds no stationary cloud"),
        ({"kernel": lambda d: 1 / (1 + math.exp(d))}, "kernel: holds no stationary cloud"),
        ({"kernel": lambda d: 1 / d}, "kernel: fails at δ = 0"),
        ({"kernel": lambda d: d / (1 + d)}, "kernel: must"),
        ({"rule": "copy"}, "rule: copy holds no stationary cloud"),
        ({"rule": lambda x, y, u: (y, x)}, "rule: must be one of midpoint"),
        ({"fraction": 0}, "fraction: 0 holds no stationary cloud"),
        ({"distances": [500]}, "distances: must be at most 10"),
        ({"alpha": 1.99, "rho": 0.01}, "too wide to sample"),
    ],
)
def test_what_has_no_tail_to_sample_is_refused_by_name(options, message):
    with pytest.raises(sr.InputError, match=message):
        sr.far_tail(**{"rho": 21, "distances": [5]} | options)


@settings(max_examples=40)
@given(
    rho=st.floats(1e-3, 1e6),
    alpha=st.floats(0, 2),
    fraction=st.floats(1e-3, 1),
    partition_noise=st.floats(0, 10),
    rule=st.sampled_from(["midpoint", "one-sided", "uniform"]),
    distances=st.floats(0, 1e12),
)
def test_shells_are_ordered_and_reach_past_the_distances(**keywords):
    try:
        parameters = FarTailParameters.checked(keywords)
    except sr.InputError:
        return
    starts, decays, floors, _ = np.array(parameters.shells()).T
    assert (np.diff(starts) > 0).all() and (floors < starts).all() and (decays > 0).all()
    assert starts[-1] > keywords["distances"] and math.isfinite(parameters.cost().seconds)
