"""Each verdict on the double well, and a rival on which it fails."""

import numpy as np
import pytest

from selfreset.extensions.double_well.analysis import switching_time

WELL = {"force": [0, 2, 0, -1], "keep_positions": False}
SCHEMES = ["cooperative", "extrinsic"]


@pytest.fixture(scope="module")
def studies(run_study):
    times = {"from": 0, "to": 300, "count": 1501}
    return {
        "well_choice": run_study(
            "particles",
            {"scheme": SCHEMES, "rho": [2, 16]},
            12,
            n=400,
            times=[15, 20, 25, 30],
            **WELL,
        ),
        "well_switching": run_study(
            "particles", {"scheme": SCHEMES, "n": [2, 24]}, 96, rho=8, times=times, **WELL
        ),
    }


def test_the_claims_hold_and_fail_with_the_schemes_swapped(studies, verdicts):
    assert verdicts(**studies) == ["reproduced"] * 4
    swapped = {name: study.assign_coords(scheme=SCHEMES[::-1]) for name, study in studies.items()}
    assert verdicts(**swapped) == ["differs"] * 4


@pytest.mark.parametrize("wait", [3, 12])
def test_the_switching_time_of_random_hops_is_their_mean_wait(wait):
    hops = np.random.default_rng(1).poisson(0.25 / wait, (40, 8000)).cumsum(axis=1)
    time, error = switching_time((-1.0) ** hops, spacing=0.25)
    assert abs(time - wait) < 4 * error < abs(time - wait / 2)
