"""Where cooperative search wins."""

import numpy as np
import pytest
import xarray as xr

from selfreset.extensions.search_gain.analysis import break_even
from selfreset.theory.search import mean_time

RHO = np.array([4.0, 8, 16, 24, 32, 48, 64, 96, 128])


def searches(dim, factors, rho=RHO, runs=5000, cap=10, seed=1):
    """Exponential times; along ``dim``, their means are ``factors`` times the extrinsic ones."""
    means = np.outer(list(factors.values()), mean_time(rho, 0.4))[..., None]
    times = np.random.default_rng(seed).exponential(means, (len(factors), len(rho), runs))
    dims = (dim, "rho", "run")
    variables = {"passage_time": (dims, times.clip(max=cap)), "censored": (dims, times > cap)}
    attributes = {"target": 0.4, "time_cap": cap, "parameters": "{}"}
    return xr.Dataset(variables, {dim: list(factors), "rho": rho}, attributes)


def test_the_break_even_point_is_interpolated_with_its_error():
    ratio, error = np.array([0.8, 0.9, 1.1]), np.full(3, 0.02)
    assert break_even(np.array([-1, 0, 2]), ratio, error) == pytest.approx((1, 0.1 * np.sqrt(2)))
    assert np.isnan(break_even(np.array([1, 2]), ratio[:2], error[:2])).all()


def test_winning_only_in_places_is_qualitative(verdicts):
    def judged(factors):
        others = {"search_size": searches("n", {10: 0.9, 20: 0.9})}
        others["search_distance"] = searches("target", {0.4: 0.9})
        return verdicts(search_range=searches("alpha", factors), **others)

    assert judged({0: 0.9, 1: 1.1}) == ["qualitative", "reproduced", "inconclusive"]
    assert judged({0: 1.1, 1: 1.1})[0] == "differs"
    assert judged({0: 0.9, 1: 1.0})[0] == "inconclusive"


@pytest.mark.parametrize(
    ("factor", "verdict"), [(0.9, "reproduced"), (1, "inconclusive"), (1.1, "differs")]
)
def test_no_rule_gives_a_win_to_an_extrinsic_or_a_slower_search(verdicts, factor, verdict):
    found = verdicts(
        search_range=searches("alpha", {0: factor, 2: factor}),
        search_size=searches("n", {10: factor, 20: factor}),
        search_distance=searches("target", {0.4: factor, 0.401: factor}),
    )
    assert found == [verdict] * 3
