"""The optimum of a search and its verdicts, on synthetic times with a known answer."""

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

from selfreset.analysis.passage import find_optimum
from selfreset.figures.fig3.panels import draw_search
from selfreset.theory.search import mean_time, optimal_density

RHO = np.array([4.0, 8, 16, 24, 32, 48, 64, 96, 128])
BEST_RHO = optimal_density(0.4)
BEST_TIME = float(mean_time(BEST_RHO, 0.4))


def searches(dim, factors, rho=RHO, runs=5000, cap=10, seed=1):
    """Exponential times; along ``dim``, their means are ``factors`` times the extrinsic ones."""
    means = np.outer(list(factors.values()), mean_time(rho, 0.4))[..., None]
    times = np.random.default_rng(seed).exponential(means, (len(factors), len(rho), runs))
    dims = (dim, "rho", "run")
    variables = {"passage_time": (dims, times.clip(max=cap)), "censored": (dims, times > cap)}
    attributes = {"n": 200, "target": 0.4, "time_cap": cap, "parameters": "{}"}
    return xr.Dataset(variables, {dim: list(factors), "rho": rho}, attributes)


@pytest.mark.parametrize("rho", [RHO, 2.0 ** np.arange(9), np.array([5.0, 20, 80, 320])])
def test_the_fit_finds_the_exact_extrinsic_optimum_on_any_grid(rho):
    found = find_optimum(rho, mean_time(rho, 0.4))
    assert found.density == pytest.approx(BEST_RHO, rel=0.02)
    assert found.time == pytest.approx(BEST_TIME, rel=0.005)


def test_its_errors_match_the_scatter_between_repeats(analyse):
    result = analyse("search_size", searches("n", dict.fromkeys(range(2, 42), 1), runs=4000))
    for name, exact in (("best_rho", BEST_RHO), ("least_time", BEST_TIME)):
        scores = (result[name] - exact) / result[f"{name}_error"]
        assert abs(scores.mean()) < 3.5 / np.sqrt(40)
        assert scores.std() == pytest.approx(1, abs=3.5 / np.sqrt(80))


@pytest.mark.parametrize(
    ("factor", "options", "expected"),
    [
        (0.9, {}, ["reproduced", "reproduced", "reproduced"]),
        (1.0, {}, ["reproduced", "inconclusive", "inconclusive"]),
        (1.1, {}, ["reproduced", "differs", "differs"]),
        (0.9, {"rho": RHO[:3]}, ["inconclusive", "inconclusive", "reproduced"]),
        (0.9, {"runs": 10}, ["inconclusive"] * 3),
        # The cap alone would fake a win.
        (1.0, {"cap": 0.5}, ["reproduced", "inconclusive", "inconclusive"]),
    ],
)
def test_verdicts_follow_the_data(verdicts, factor, options, expected):
    study = searches("scheme", {"cooperative": factor}, **options)
    assert verdicts(search=study) == expected


def test_only_means_that_the_cap_can_move_are_marked(analyse):
    study = searches("scheme", {"extrinsic": 1}, rho=np.array([32.0, 1000]))
    result = analyse("search", study).sel(scheme="extrinsic")
    assert result["depends_on_cap"].values.tolist() == [0, 1]
    survival = np.exp(-10 / mean_time(1000, 0.4))
    assert result["censored_share"][1] == pytest.approx(survival, abs=4 * np.sqrt(0.25 / 5000))


@pytest.mark.parametrize("power", [-0.3, 0, 0.3], ids=["falling", "flat", "rising"])
def test_a_search_without_a_best_density_is_not_given_one(verdicts, power):
    study = searches("scheme", {"cooperative": 1})
    factor = xr.DataArray(0.1 * RHO**power / mean_time(RHO, 0.4), dims="rho")
    assert (
        verdicts(search=study.assign(passage_time=factor * study["passage_time"]))[0]
        == "inconclusive"
    )


def test_winning_only_with_many_resets_is_qualitative(verdicts):
    study = searches("scheme", {"cooperative": 1})
    times = study["passage_time"] * xr.where(study["rho"] > 32, 0.85, 1.15)
    assert verdicts(search=study.assign(passage_time=times))[2] == "qualitative"


def test_an_extrinsic_search_ties_with_itself_within_its_errors(analyse):
    rho = np.geomspace(2, 100, 200)
    result = analyse("search", searches("scheme", {"extrinsic": 1}, rho=rho, runs=1000))
    scores = (result["time_ratio"] - 1) / result["time_ratio_error"]
    assert abs(scores.mean()) < 3.5 / np.sqrt(200)
    assert scores.std() == pytest.approx(1, abs=3.5 / np.sqrt(400))


def test_an_analysis_stored_without_the_mean_field_still_draws(analyse):
    result = analyse("search", searches("scheme", {"cooperative": 0.9}))
    added = [name for name in result if "mean_field" in name or "resets" in name]
    new, old = Figure().subplots(2)
    draw_search(new, result)
    draw_search(old, result.drop_vars(added))
    assert new.child_axes and not old.child_axes and old.has_data()
