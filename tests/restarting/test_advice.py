"""The curves against exact values, and the honesty of the verdict."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error
from selfreset.restarting.sample import Sample
from selfreset.restarting.wording import interval

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def lognormal(count, seed=1):
    return np.random.default_rng(seed).lognormal(0, 1.5, count)


def scores(advice, name, exact):
    return np.abs((advice[name] - exact) / advice[f"{name}_error"]).values


@pytest.mark.parametrize(
    ("overhead", "rate", "at_rate", "period", "at_period"),
    [(0, 3.706, 1.3617, 0.3489, 1.2733), (0.2, 0.880, 1.8143, 0.921, 1.6101)],
)
def test_lognormal_times_give_the_exact_values(overhead, rate, at_rate, period, at_period):
    advice = sr.restart(lognormal(200_000), overhead=overhead, rates=rate, periods=period)
    mean = np.exp(1.5**2 / 2)
    exact = {"mean": mean, "poisson": at_rate, "sharp": at_period}
    exact |= {"best_rate": rate, "best_period": period}
    exact |= {"poisson_speed_up": mean / at_rate, "sharp_speed_up": mean / at_period}
    for name, value in exact.items():
        assert scores(advice, name, value) < 4, name
        assert scores(advice, name, value * (2 if "best" in name else 1.1)) > 4, name


def test_curves_are_the_plain_formulas():
    times = lognormal(20_000)
    advice = sr.restart(times, overhead=0.3, rates=[2], periods=[0.7])
    laplace = np.exp(-2 * times).mean()
    sharp = (np.minimum(times, 0.7).mean() + 0.3 * np.mean(times > 0.7)) / np.mean(times <= 0.7)
    assert advice["poisson"].item() == pytest.approx(0.8 * (1 - laplace) / laplace, rel=1e-5)
    assert advice["sharp"].item() == pytest.approx(sharp)
    assert advice["mean_error"].item() == pytest.approx(stats.sem(times), rel=1e-3)
    assert advice["cv"].item() == pytest.approx(stats.variation(times), rel=1e-4)


def test_survival_and_its_error_are_those_of_scipy():
    times, limits = np.round(lognormal(400), 1), np.round(lognormal(400, 2), 1)
    noted, censored = np.minimum(times, limits), times > limits
    sample = Sample.of(noted, censored, np.array([1.0]))
    survival = stats.ecdf(stats.CensoredData.right_censored(noted, censored)).sf
    with warnings.catch_warnings(action="ignore"):  # that the last time has no interval
        high = survival.confidence_interval(2 * stats.norm.cdf(1) - 1).high.evaluate(1)
    assert (sample.times > 1) @ sample.shares == pytest.approx(survival.evaluate(1))
    assert sample.error(sample.times > 1) == pytest.approx(high - survival.evaluate(1))


def test_exponential_times_promise_nothing():
    rng = np.random.default_rng(3)
    samples = rng.exponential(size=(60, 300))
    answers = [sr.restart(times) for times in samples]
    assert sum(advice.helps == "yes" for advice in answers) <= 3
    honest = [advice["sharp_speed_up"].item() for advice in answers]
    obvious = [(advice["mean"] / advice["sharp"].min()).item() for advice in answers]
    assert abs(np.mean(honest) - 1) < 3 * stats.sem(honest)
    assert np.mean(obvious) - 1 > 3 * stats.sem(obvious)


def test_a_real_gain_is_found_and_covered():
    answers = [sr.restart(lognormal(500, seed)) for seed in range(40)]
    assert sum(advice.helps == "yes" for advice in answers) >= 36
    low, high = np.transpose([interval(advice, "sharp_speed_up") for advice in answers])
    assert np.sum((low < 3.0802 / 1.2733) & (high > 3.0802 / 1.2733)) >= 36


def test_a_few_fast_runs_are_found_although_the_times_vary_little():
    rng = np.random.default_rng(4)
    advice = sr.restart(np.append(rng.gamma(4, 0.0005, 100), rng.gamma(4, 0.25, 4900)))
    assert advice["cv"] < 0.6 and advice.helps == "yes" and advice["best_rate"] > 50


@pytest.mark.parametrize("times", [np.random.default_rng(5).gamma(4, size=1000), [2.0] * 100])
def test_regular_times_are_best_left_alone(times):
    advice = sr.restart(times)
    assert (advice.helps, advice["best_rate"], advice["best_period"]) == ("no", 0, np.inf)


def test_censored_times_give_the_curve_where_they_can():
    free = 1 / (2 * np.random.default_rng(6).normal(size=50_000) ** 2)
    rates = np.array([0.05, 1, 2.5, 10])
    advice = sr.restart(free, cap=10, rates=rates, periods=[1, 10, 11])
    assert advice["poisson_flaw"].values.tolist() == ["censored", "", "", ""]
    assert advice["sharp"].isnull().values.tolist() == [False, False, True]
    assert scores(advice, "poisson", np.expm1(np.sqrt(rates)) / rates)[1:].max() < 4
    assert "at least" in advice.answer and "too censored" in advice.notes
    flagged = sr.restart(np.minimum(free, 10), free >= 10, rates=rates, periods=[1, 10, 11])
    assert flagged.identical(advice)
    assert "give it as cap" in sr.restart(np.minimum(free, 10)).notes


def test_runs_given_up_at_random_do_not_pass_for_finished():
    times, limits = lognormal(20_000), np.random.default_rng(7).exponential(2, 20_000)
    noted = np.minimum(times, limits)
    assert scores(sr.restart(noted, times > limits, rates=3.706), "poisson", 1.3617) < 4
    assert scores(sr.restart(noted, rates=3.706), "poisson", 1.3617) > 4


@pytest.mark.parametrize("rounding", [np.floor, np.round, np.ceil])
def test_a_coarse_grid_fakes_no_gain(rounding):
    times = rounding(np.random.default_rng(8).exponential(10, 200_000))
    advice = sr.restart(np.append(times, 3.3))
    assert advice.helps == "undecided" and "too coarse" in advice.notes
    assert advice["sharp"].sel(period=slice(None, 4.9)).isnull().all()


def test_few_times_decide_nothing():
    advice = sr.restart([1, 2.5, 3.1, 7])
    assert advice.helps == "undecided" and "too few" in advice.answer
    assert advice["poisson"].isnull().all() and advice["sharp_speed_up"].isnull()


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.floats(1e-3, 1e3), st.booleans()), min_size=2, max_size=15),
    st.integers(1, 20),
)
def test_any_times_get_an_answer_whatever_their_order(runs, repeats):
    times, censored = map(np.array, zip(*runs * repeats, strict=True))
    advice = sr.restart(times, censored)
    assert "nan" not in advice.answer and not (advice["sharp_error"] < 0).any()
    assert advice.answer == sr.restart(times[::-1], censored[::-1]).answer


def test_the_unit_of_time_changes_nothing():
    seconds, nanoseconds = (sr.restart(lognormal(500) * k, overhead=0.1 * k) for k in (1, 1e9))
    for name, power in (("best_rate", -1), ("best_period", 1), ("sharp_speed_up", 0)):
        gap = nanoseconds[name] / 1e9**power - seconds[name]
        assert abs(gap) < 0.3 * seconds[f"{name}_error"]


@pytest.mark.filterwarnings("ignore:.*censored")
@pytest.mark.parametrize(
    "searcher",
    [
        {"target": 1},
        {"motion": "active", "speed": 2, "rotational_diffusion": 1, "dim": 2}
        | {"target": 1, "target_radius": 0.4},
    ],
    ids=["brownian", "active"],
)
def test_free_searches_predict_searches_with_returns(tmp_path, searcher):
    free = sr.first_passage(rate=0, time_cap=20, runs=10_000, seed=1, **searcher)
    free.to_netcdf(tmp_path / "free.nc")
    advice = sr.restart(tmp_path / "free.nc", rates=[0.5, 2], periods=[2, 0.5])
    for right, wrong, waiting in (
        ("poisson", "sharp", "exponential"),
        ("sharp", "poisson", "periodic"),
    ):
        returns = {"waiting": waiting, "runs": 10_000, "seed": 2}
        study = sr.sweep(sr.first_passage, {"rate": [0.5, 2]}, **returns, **searcher)
        time, error = (each.values for each in mean_and_error(study["passage_time"], "run"))
        error = np.hypot(error, advice[f"{right}_error"].values)
        assert (abs(advice[right].values - time) < 4 * error).all()
        assert (abs(advice[wrong].values - time) > 4 * error).any()
