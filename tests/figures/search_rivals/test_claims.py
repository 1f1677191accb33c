"""The verdicts on pairs follow the least times, under each cap and against each rival."""

import json

import numpy as np
import pytest
import xarray as xr

RHO = np.array([14.0, 19, 26, 36, 48])
VALLEY = 0.2 + 0.1 * np.log(RHO / 26) ** 2
CASES = {
    "line": {"dim": 1},
    "disc": {"dim": 2},
    "ball": {"dim": 3},
    "tumbling": {"motion": "run-and-tumble"},
}
RUNS = 4000


def searches(factors, cases=CASES, lost=0, **swept):
    """Times that scatter about a valley, of which ``lost`` in each case never end."""
    coords = {**swept, "case": list(cases), "rho": RHO}
    means = np.multiply.outer(factors, VALLEY)[..., None]
    times = means * np.random.default_rng(1).normal(1, 0.05, (*means.shape[:-1], RUNS))
    times[..., :lost] = 80
    attributes = {"time_cap": 80.0, "parameters": "{}", "cases": json.dumps(cases)}
    study = xr.Dataset({"passage_time": ((*coords, "run"), times)}, coords, attributes)
    for name in coords:
        study[name].attrs = {"long_name": name, "units": "1"}
    return study


@pytest.fixture(scope="module")
def returns():
    return searches([[1] * 4, [0.9] * 4], waiting=["exponential", "periodic"])


def test_each_verdict_turns_with_the_order_of_the_times(verdicts, returns):
    found = verdicts(rival_pairs=searches([1, 0.85, 0.95, 1.1]), rival_returns=returns)
    assert found == ["reproduced", "reproduced", "differs", "differs", "differs"]


def test_lost_clouds_undo_a_lead_only_under_the_longer_cap(present, returns):
    studies = {"rival_pairs": searches([0.6] * 4, lost=RUNS // 400), "rival_returns": returns}
    _, claims = present("ext13", studies.get)
    assert [claim.measured for claim in claims[:3]] == pytest.approx([0.6 + 0.125] * 3, abs=0.01)
    assert claims[-1].measured == pytest.approx(0.6 + 1, abs=0.2)
    assert claims[0].verdict == "reproduced" and claims[-1].verdict != "reproduced"


def test_a_case_that_differs_between_the_rivals_or_is_missing_gets_no_verdict(present, returns):
    cases = {"disc": {"dim": 2, "target": 0.1}, "ball": CASES["ball"], "mine": {}}
    studies = {"rival_pairs": searches([0.8] * 3, cases), "rival_returns": returns}
    _, claims = present("ext13", studies.get)
    assert [claim.verdict == "inconclusive" for claim in claims] == [True, False, True, True, True]
