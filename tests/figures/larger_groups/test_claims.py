"""The verdicts on larger groups, for clouds that follow the exact laws and for rivals."""

import numpy as np
import pytest
import xarray as xr

SIZES = {"group": [2, 4, 16]}


@pytest.fixture
def judged(variance_study, verdicts):
    def judge(acting, n=100_000):
        """Groups of k act like those of ``acting(k)``."""

        def stationary(time, group):
            return 4 * acting(group) / (8 * (acting(group) - 1))

        def spreading(time, group, rho):
            order = 1 - rho * (acting(group) - 1) / (4 * acting(group))
            return 2 * order.clip(0) * time + 1

        shape = variance_study(stationary, SIZES, end=16, n=n, rho=8).assign_attrs(rho=8)
        k = acting(shape["group"])
        scatter = shape["variance"] / stationary(0, shape["group"])
        shape["kurtosis"] = 3 * k * (k - 1) / (k**2 + k + 1) * scatter
        bins = xr.DataArray(
            np.ones(3), {"bin": [-1, 0, 1], "bin_width": ("bin", np.ones(3))}, "bin"
        )
        shape["histogram"] = scatter * bins
        transition = variance_study(spreading, SIZES | {"rho": [1, 2, 3, 7]}, noise=5e-4, alpha=2)
        return verdicts(group_size_shape=shape, group_size_transition=transition)

    return judge


def test_the_exact_laws_are_reproduced(judged):
    assert judged(lambda k: k) == ["reproduced"] * 4


def test_groups_that_act_like_pairs_fail(judged):
    assert judged(lambda k: 2 + 0 * k) == ["differs"] * 4


def test_the_kurtosis_of_a_few_groups_is_not_held_to_that_of_many(judged):
    assert judged(lambda k: 2 + 0 * k, n=1000)[:2] == ["differs", "inconclusive"]
