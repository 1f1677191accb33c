"""The verdicts on clocks follow the least times, and no cap or other model can win one."""

import json

import numpy as np
import pytest
import xarray as xr

from selfreset.theory import search

RHO = np.array([14.0, 19, 26, 36, 48])
RANDOM, PERIODIC = search.mean_time(RHO, 0.4), search.periodic_mean_time(RHO, 0.4)
EXTRINSIC = {"exponential": {}, "periodic": {"waiting": "periodic"}}
COOPERATIVE = {
    "own": {},
    "shared": {"clock": "shared"},
    "periodic": {"clock": "shared", "waiting": "periodic"},
}


def searches(cases, means, lost=0, **fixed):
    """Times that scatter narrowly about ``means``, of which ``lost`` in 1000 reach the cap."""
    scatter = np.random.default_rng(1).normal(1, 0.02, (len(cases), RHO.size, 1000))
    times = np.array(means)[..., None] * scatter
    censored = np.broadcast_to(np.arange(1000) < lost, times.shape)
    dims = ("case", "rho", "run")
    variables = {"passage_time": times, "censored": censored, "resets": np.ones(times.shape)}
    attributes = {"target": 0.4, "time_cap": 10, "swept": '["case", "rho"]'}
    attributes |= {"parameters": json.dumps(fixed), "cases": json.dumps(cases)}
    coords = {"case": list(cases), "rho": RHO}
    return xr.Dataset({key: (dims, v) for key, v in variables.items()}, coords, attributes)


@pytest.fixture
def judged(verdicts):
    def judge(own, shared, periodic, returns=(RANDOM, PERIODIC), cases=COOPERATIVE, lost=0):
        return verdicts(
            clocked_returns=searches(EXTRINSIC, returns, scheme="extrinsic"),
            clocked_pairs=searches(cases, np.outer([own, shared, periodic], PERIODIC), lost),
        )

    return judge


def test_each_verdict_turns_with_the_order_of_the_times(judged):
    assert judged(1.03, 1.03, 0.98) == ["reproduced"] * 4
    assert judged(0.97, 0.97, 1.02, returns=(RANDOM, RANDOM)) == ["differs"] * 4
    assert judged(1, 1, 1)[1:] == ["inconclusive"] * 3


def test_a_lead_that_a_longer_cap_could_undo_is_no_win(judged):
    assert judged(1.03, 1.03, 0.98, lost=1)[2] == "inconclusive"


def test_a_case_that_is_not_what_it_is_called_gives_no_verdict(judged):
    cases = COOPERATIVE | {"periodic": {"clock": "shared", "waiting": "gamma"}}
    assert judged(1.03, 1.03, 0.98, cases=cases)[1:] == ["inconclusive"] * 3
