"""Fig. 1b's paths, and the verdicts on Fig. 3a."""

import pytest

SCHEMES = {"scheme": ["cooperative", "extrinsic"]}
EDGES = {"from": -2, "to": 5, "count": 141}


@pytest.fixture(scope="module")
def drifting(run_study):
    def run(times=(1, 2), drift=1.05, **options):
        fixed = {"n": 50_000, "rho": 21, "histogram_edges": EDGES, "keep_positions": False}
        return run_study("particles", SCHEMES, 12, times=times, drift=drift, **fixed | options)

    return run


def test_the_exact_densities_run_through_the_histograms(drifting, analyse):
    last = analyse("drift", drifting()).isel(time=-1).sel(bin=slice(-1, 3.5))
    exact = last["density_exact"].interp(position=last["bin"])
    scores = ((last["density"] - exact) / last["density_error"]).where(exact > 0.02)
    assert (scores**2).mean() < 2  # 1.2 is expected of Student's t
    assert (((last["density"] - exact.shift(bin=1)) / last["density_error"]) ** 2).median() > 2


@pytest.mark.parametrize("drift", [1.05, -1.05])
def test_the_claims_hold_for_a_drift_either_way(drifting, verdicts, drift):
    assert verdicts(drift=drifting(drift=drift)) == ["reproduced"] * 4


def test_swapping_the_schemes_overturns_every_claim(drifting, verdicts):
    swapped = drifting().assign_coords(scheme=["extrinsic", "cooperative"])
    assert verdicts(drift=swapped) == ["differs"] * 4


@pytest.mark.parametrize("change", [{"times": (0.1, 0.2)}, {"drift": 0}, {"trap": 1}])
def test_a_short_or_different_run_is_inconclusive(drifting, verdicts, change):
    assert verdicts(drift=drifting(n=2000, **change)) == ["inconclusive"] * 4
