"""The verdicts on what could move the critical density follow the data."""

import pytest

from selfreset.extensions.finite_size import analysis
from selfreset.extensions.finite_size.claims import judge, judge_slow_growth, judge_tails
from selfreset.figures.fig2 import transition
from selfreset.theory.long_times import follow


@pytest.fixture(autouse=True)
def without_the_mean_field(monkeypatch):
    """It is only drawn, and no verdict here depends on it."""
    monkeypatch.setattr(
        transition.critical,
        "mean_field_twin",
        lambda study, *_: study.isel(n=0) if "n" in study.dims else study,
    )


@pytest.mark.parametrize(("critical", "expected"), [(8, "differs"), (5.3, "reproduced")])
def test_what_could_explain_the_papers_density(
    variance_study, transition_law, by_id, critical, expected
):
    def study(**sweep):
        return variance_study(transition_law(critical, 13.7), sweep, alpha=2)

    claims = judge(
        analysis.by_dimension(study(dim=[1, 2, 3], rho=[1, 2, 3, 30])),
        analysis.by_size(study(n=[10, 100], rho=[1, 2])),
        analysis.by_run_length(study(rho=[1, 2])),
    )
    assert by_id(claims) == {
        "transition-in-1d": "reproduced",
        "transition-in-2d": "reproduced",
        "transition-in-3d": "inconclusive",  # the sweep ends too near 24
        "small-ensembles-explain-critical-density": expected,
        "short-runs-explain-critical-density": expected,
    }
    assert claims[1].measured == pytest.approx((2 * critical) ** 0.5, rel=0.02)
    assert [claim.own_question for claim in claims] == [False] * 3 + [True] * 2


def test_a_cloud_that_always_spreads_has_no_transition(variance_study, transition_law):
    def study(**sweep):
        return variance_study(transition_law(100, 200), sweep, alpha=2)

    claims = judge(
        analysis.by_dimension(study(dim=[1, 2, 3], rho=[4, 8, 40])),
        analysis.by_size(study(n=[10], rho=[1, 2])),
        analysis.by_run_length(study(rho=[1, 2])),
    )
    assert [claim.verdict for claim in claims[:3]] == ["differs"] * 3


@pytest.mark.parametrize(
    ("power", "formula", "expected"),
    [(0, 0, "reproduced"), (-0.3, 0, "differs"), (0, 0.1, "differs")],
    ids=["as derived", "particles grow less", "another formula"],
)
def test_growth_between_the_thresholds(variance_study, power, formula, expected):
    def law(time, rho):
        return time.copy(data=follow(10, 2.0, 1e12).variance(time)) * (time + 1e-9) ** power

    result = analysis.slow_growth(variance_study(law, {"rho": [4, 10]}, alpha=2))
    result["exact_exponent"] += formula
    assert [claim.verdict for claim in judge_slow_growth(result)] == [expected]


@pytest.mark.parametrize(
    ("exponent", "expected"), [(6, "reproduced"), (5.1, "differs")], ids=["3D", "that of 1D"]
)
def test_the_tail_in_three_dimensions(tail_study, exponent, expected):
    def law(distance, time, dim):
        return (distance / 0.2) ** (dim - exponent)

    result = analysis.tails_by_dimension(tail_study(law, {"dim": [3]}, alpha=2, rho=32))
    assert [claim.verdict for claim in judge_tails(result)] == [expected]
