"""The verdicts on localization and the transition follow the data."""

import numpy as np
import pytest
import xarray as xr

from selfreset.analysis.late_growth import late_growth
from selfreset.figures.fig2 import growth_claims as localization
from selfreset.figures.fig2 import low_density, transition, transition_claims
from selfreset.theory.long_times import follow

DENSITIES = [1, 2, 3, 4, 4.7, 5.4, 6, 7, 8, 10, 12, 14, 21]


@pytest.fixture
def judged(monkeypatch, variance_study, transition_law):
    """The claims on a law, with a cheap stand-in for the mean field: by default, the same law."""

    def judge(law, twin=None, densities=DENSITIES, **options):
        def study(of, **changes):
            return variance_study(of, {"rho": densities}, **{"alpha": 2, "noise": 1e-4} | changes)

        stand_in = study(twin or law, noise=0, replicas=1)
        monkeypatch.setattr(transition.critical, "mean_field_twin", lambda *_: stand_in)
        return transition_claims.judge(transition.analyse(study(law, **options)))

    return judge


def growing_where(condition):
    return lambda time, rho, alpha=np.inf: time ** xr.where(condition(alpha), 1, 0)


@pytest.mark.parametrize(
    ("grows", "rho", "expected"),
    [
        (lambda alpha: alpha > 2, [4, 21], ["reproduced", "reproduced", "reproduced"]),
        (lambda alpha: alpha > 1, [4, 21], ["differs", "reproduced", "reproduced"]),
        (lambda alpha: alpha > 1, [1], ["inconclusive", "reproduced", "reproduced"]),
        (lambda alpha: alpha < 0, [4, 21], ["reproduced", "differs", "differs"]),
        (lambda alpha: alpha < 0, [21], ["reproduced", "inconclusive", "inconclusive"]),
    ],
    ids=["as claimed", "grows", "cannot settle", "bounded", "may leak slowly"],
)
def test_localization(variance_study, by_id, grows, rho, expected):
    law = growing_where(grows)
    algebraic = variance_study(law, {"alpha": [0, 1.5, 3], "rho": rho}, end=6000)
    exponential = variance_study(law, {"rho": rho}, end=6000, kernel="exponential")
    claims = localization.judge(
        late_growth(algebraic), late_growth(algebraic), late_growth(exponential, "exponential")
    )
    assert list(by_id(claims).values()) == expected


@pytest.mark.parametrize(
    ("rival", "expected"),
    [
        (lambda alpha, time, true: true, ["reproduced", "reproduced"]),
        (lambda alpha, time, true: true * 0 + time, ["differs", "differs"]),
        (lambda alpha, time, true: true * (1 + alpha / 5), ["reproduced", "differs"]),
    ],
    ids=["as claimed", "diffusing", "wider than the mean field"],
)
def test_sparse_clouds(variance_study, rival, expected):
    def law(time, alpha, rho):
        each = [time.copy(data=follow(0.5, a, 6000).variance(time)) for a in alpha.values]
        return rival(alpha, time, xr.concat(each, alpha))

    study = variance_study(law, {"alpha": [0, 1.5], "rho": [0.5]}, end=6000)
    result = low_density.analyse(study)
    assert [claim.verdict for claim in localization.judge_low_density(result)] == expected
    never_settling = result.assign(late_exponent=result["late_exponent"] + 0.3)
    assert localization.judge_low_density(never_settling)[1].verdict == "differs"


@pytest.mark.parametrize(
    ("law", "options", "expected"),
    [
        ((8, 13.7), {}, ["reproduced", "reproduced", "differs", "differs", "differs"]),
        ((5.3, 5.3), {}, ["reproduced", "reproduced", "reproduced", "reproduced", "differs"]),
        ((100, 200), {}, ["differs", "inconclusive", "differs", "inconclusive", "differs"]),
        ((8, 13.7), {"replicas": 1}, ["inconclusive"] * 5),
        ((8, 13.7), {"noise": 0.5}, ["inconclusive"] * 5),
        ((8, 13.7), {"alpha": 3}, ["inconclusive"] * 5),
    ],
    ids=["exact", "paper", "none", "one replica", "noisy", "other model"],
)
def test_the_transition(judged, transition_law, law, options, expected):
    claims = judged(transition_law(*law), **options)
    assert [claim.verdict for claim in claims] == expected
    assert claims[2].statement == claims[3].statement == claims[4].statement
    assert [claim.evidence for claim in claims].count("theory") == 1


def test_a_transition_near_one_is_the_rough_estimate(judged, transition_law):
    claims = judged(transition_law(1.5, 3), densities=[0.25, 0.5, 0.75, 1, 2, 4, 21])
    assert [claims[2].verdict, claims[4].verdict] == ["differs", "reproduced"]


@pytest.mark.parametrize(("critical", "jump"), [(8, 0.1), (7.1, 0.2), (5.3, 0.4)])
def test_a_jump_is_not_called_continuous(judged, transition_law, critical, jump):
    claims = judged(transition_law(critical, 13.7, jump), twin=transition_law(8, 13.7))
    assert claims[1].verdict == "differs"


def test_a_jump_in_the_late_mean_field_is_not_called_continuous(
    judged, transition_law, monkeypatch
):
    late = transition._late_order()
    monkeypatch.setattr(transition, "_late_order", lambda: late.where(late > 0.1, 0))
    assert judged(transition_law(8, 13.7))[1].verdict == "differs"


@pytest.mark.parametrize(("highest", "expected"), [(10, "inconclusive"), (21, "differs")])
def test_a_variance_that_grows_slowly_is_not_called_localized(judged, highest, expected):
    def law(time, rho):
        return 2 * (1 - rho / 8).clip(0) * time + 5 * time**0.31

    assert judged(law, densities=[1, 2, 4, highest])[0].verdict == expected


def test_the_critical_density_is_extrapolated_in_time(judged):
    def law(time, rho):
        return 2 * (1 - rho / 8).clip(0) * time + rho * time**0.5 / 2

    claim = judged(law)[2]
    assert claim.measured == pytest.approx(8**0.5, abs=0.005)
    assert "gives 2.9" in claim.revision or "gives 3.0" in claim.revision
