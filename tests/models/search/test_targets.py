"""Targets and caps as a user meets them. Exact mean times are in tests/theory/test_field.py."""

import math
import warnings

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.models.particles.schedule import pieces_of_runs
from selfreset.models.search.parameters import SearchParameters

PLANE = {"dim": 2, "target_radius": 0.25}
STRAIGHT = {"scheme": "free", "diffusion": 0, "drift": 2, "runs": 1}


@pytest.mark.parametrize(
    ("options", "time", "found"),
    [
        ({"target": [-1, 3]}, 1.5, 1),
        ({"target": [9, 3, -1], "target_radius": 1e-6}, 1.5, 1),
        ({"target": -1, "space": "ring", "length": 6}, 2.5, 0),
        (PLANE | {"target": [[1, 0.3], [3, 0.15]]}, 1.4, 1),
        (
            {"dim": 2, "target": lambda x: max(abs(x[0] - 3), abs(x[1])) - 1, "start": [[1, 0]]},
            0.5,
            0,
        ),
    ],
)
def test_a_straight_path_arrives_where_geometry_says(options, time, found):
    run = sr.first_passage(**STRAIGHT, **options)
    assert run["passage_time"].item() == pytest.approx(time, rel=1e-3)
    assert run["found"].item() == found


def test_a_return_into_the_target_finds_it_once_the_rest_is_over():
    homing = {"rate": 1, "waiting": "periodic", "diffusion": 0, "drift": 1e-9, "reset_to": 3}
    run = sr.first_passage(**homing, target=2, return_speed=2, pause=0.25, runs=1, time_cap=9)
    assert run["passage_time"].item() == pytest.approx(1 + 1.5 + 0.25)


@pytest.mark.parametrize("engine", ["tuned", "plain"])
def test_several_searchers_are_reset_only_until_the_first_arrives(engine, score):
    run = sr.first_passage(rate=4, target=1, searchers=5, runs=20_000, seed=1, engine=engine)
    due = 20 * run["passage_time"]
    assert score(run["resets"] - due, 0) < 4 < score(run["resets"] - 1.02 * due, 0)


def test_the_textbook_search_has_no_cap_and_speaks_of_a_rate():
    run = sr.first_passage(rate=0.3, target=1, seed=1)
    assert run.attrs["time_cap"] == math.inf and "rho" not in run.attrs
    assert run["passage_time"].max() > 10 and not run["censored"].any()
    capped = sr.first_passage(rate=0.3, target=0.01, time_cap=10, seed=1)
    xr.testing.assert_identical(sr.rerun(capped), capped)
    assert capped.attrs["time_cap"] == 10


@pytest.mark.parametrize(("runs", "warns"), [(100_000, True), (300, False)])
def test_the_cap_is_warned_of_if_it_costs_more_than_the_error(runs, warns):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run = sr.first_passage(scheme="extrinsic", rho=2, target=1, runs=runs, seed=1)
    assert 0 < run.attrs["censored_share"] < 0.05 and bool(caught) == warns


@pytest.mark.parametrize("engine", ["tuned", "plain"])
def test_limits_stop_a_search_that_does_not_end(engine):
    endless = {"n": 2, "rho": 1, "target": 1, "time_cap": "inf", "engine": engine}
    with pytest.warns(UserWarning, match="its share of limits.events"):
        run = sr.first_passage(**endless, runs=500, limits={"events": 5e5}, seed=1)
    assert 0 < run.attrs["censored_share"] < 0.2 and np.isfinite(run["passage_time"]).all()
    assert np.array_equal(run["censored"], run["found"] == -1)


def test_limits_stop_a_search_that_only_ever_passes_its_target():
    passing = {"space": "ring", "length": 2, "target": [0.5, 0.5], "time_cap": math.inf}
    with pytest.warns(UserWarning, match="1 of 1 searches are censored"):
        sr.first_passage(**STRAIGHT, **PLANE, **passing, limits={"events": 1e5})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": 0}, "target: must not hold the start"),
        (PLANE | {"target": [0.1, 0.1]}, "target: must not hold the start"),
        ({"dim": 2, "target": lambda x: x[0] - 1}, "target: must not hold the start"),
        ({"dim": 2, "target": lambda x: (x[0] - 3) ** 2 - 1}, "target: must give the distance"),
        ({"dim": 2, "target": lambda x: math.sqrt(x[0] + 1) / 9}, "target: "),
        ({"target": [1, 2]}, "target: holds two exits on one side"),
        ({"dim": 2}, "target_radius: is required"),
        ({"target": 3, "space": "box", "length": 4}, "target: must lie in the box"),
        ({"diffusion": 0}, "time_cap: .*too slow to reach"),
        (PLANE | {"rate": 0, "time_cap": math.inf}, "time_cap: .*wander off"),
        ({"motion": lambda state, time, span, rng: None}, "time_step: is required"),
        ({"target": [1, 0], "target_radius": 0.25}, "for one point, give dim: 2"),
        ({"replicas": 9}, "did you mean 'runs'"),
        ({"reset_rate": 9}, "did you mean 'rate'"),
        ({"rate": [1, 2]}, "rate: must be one number; for several, use sr.sweep"),
        ({"rate": 1e4}, "limits.events"),
    ],
)
def test_a_refusal_is_one_line_that_names_its_cause(options, message):
    with pytest.raises(sr.InputError, match=message) as refusal:
        sr.first_passage(**{"rate": 1, "target": 1, "seed": 1} | options)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": 1, "target": 0}, "returns lead to the origin, which is in the target"),
        ({"rate": 0}, "without resets it is infinite"),
        ({"n": 100}, "n has no effect"),
    ],
)
def test_a_search_that_was_hardly_meant_gets_one_warning(options, message):
    with pytest.warns(UserWarning, match=message) as caught:
        sr.first_passage(**{"rate": 1, "target": 1, "seed": 1} | options)
    assert len(caught) == 1


def test_a_function_keeps_a_keyword_that_only_clouds_had():
    def kernel(distance, *, length):
        return math.exp(-distance / length)

    run = sr.first_passage(n=5, rho=30, target=0.01, kernel=kernel, length=2, runs=9, seed=1)
    assert run.attrs["length"] == 2 and run.attrs["loop"] == "fast"


@pytest.mark.parametrize("engine", ["tuned", "plain"])
def test_the_guess_of_the_cost_changes_no_sample(engine, monkeypatch):
    keywords = {"rate": 1, "target": 1, "runs": 2000, "seed": 1, "engine": engine}
    before = sr.first_passage(**keywords)
    monkeypatch.setattr(SearchParameters, "typical_time", 1e3)
    xr.testing.assert_identical(sr.first_passage(**keywords), before)


@given(st.integers(0, 10**6), st.integers(1, 10**5), st.sampled_from([1, 200]), st.booleans())
def test_a_run_lies_in_the_same_piece_whichever_others_are_asked_for(first, count, n, is_fast):
    some, all_ = (pieces_of_runs(range(low, first + count), n, is_fast) for low in (first, 0))
    assert some == all_[-len(some) :] and first in some[0]
    assert [piece.start for piece in all_[1:]] == [piece.stop for piece in all_[:-1]]
