"""Coloured noise and traps: the exact levels, and the verdicts."""

import pytest

RUN = {"n": 1000, "rho": 8, "times": {"from": 0, "to": 120, "count": 61}, "keep_positions": False}


@pytest.fixture(scope="module")
def studies(run_study):
    sweep = {"alpha": [0, 4], "correlation_time": [0, 0.05]}
    return {
        "coloured": run_study("particles", sweep, 10, noise="coloured", **RUN),
        "trapped": run_study("particles", {"alpha": [0], "trap": [0.5, 2]}, 10, **RUN),
    }


@pytest.mark.parametrize(
    ("name", "exact"), [("coloured", [1, 1 / 1.1]), ("trapped", [2 / 3, 1 / 3])]
)
def test_levels_match_the_exact_ones(studies, analyse, name, exact):
    run = analyse(name, studies[name]).sel(alpha=0)
    assert run["level_exact"].values == pytest.approx(exact)
    assert (abs(run["level"] - run["level_exact"]) < 4.5 * run["level_error"]).all()
    assert (abs(run["level"] - exact[::-1]) > 4.5 * run["level_error"]).all()


def test_no_exact_curve_is_claimed_for_another_model(run_study, analyse):
    study = run_study("particles", {"alpha": [0], "trap": [1]}, 2, kernel="gaussian", **RUN)
    result = analyse("trapped", study)
    assert result["level_exact"].isnull().all()
    assert result["stationary"].isnull().all()


def test_verdicts_follow_the_data(studies, verdicts):
    assert verdicts(**studies) == ["reproduced"] * 3
    coloured, trapped = studies["coloured"], studies["trapped"]
    wrong = {
        "coloured": coloured.assign_coords(alpha=[4, 0]),
        "trapped": trapped.assign(variance=4 * trapped["variance"]),
    }
    assert verdicts(**wrong) == ["differs", "inconclusive", "differs"]
    growing = trapped.assign(variance=trapped["variance"] * trapped["time"])
    assert verdicts(coloured=coloured, trapped=growing)[2] == "inconclusive"


def test_a_trap_alone_is_not_taken_for_resetting(studies, run_study, verdicts):
    free = run_study("particles", {"alpha": [0], "trap": [0.5, 2]}, 10, **RUN | {"rho": 0})
    assert verdicts(**studies | {"trapped": free})[2] == "inconclusive"
