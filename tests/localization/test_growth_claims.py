"""The verdicts on localization and the transition follow the data."""

import numpy as np
import pytest
import xarray as xr

from selfreset.analysis.localization import dimensions, ensemble_size, run_length, transition
from selfreset.analysis.localization.late_growth import late_growth
from selfreset.claims.localization import critical_density, localization, phase_diagram
from selfreset.claims.localization import transition as transition_claims

DENSITIES = [1, 2, 3, 4, 4.7, 5.4, 6, 7, 8, 10, 12, 14, 21]


@pytest.fixture(autouse=True)
def without_the_mean_field(monkeypatch):
    """It is only drawn, and no verdict here depends on it."""
    monkeypatch.setattr(
        transition.critical,
        "mean_field_twin",
        lambda study, *_: study.isel(n=0) if "n" in study.dims else study,
    )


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
def test_localization(variance_study, verdicts, grows, rho, expected):
    law = growing_where(grows)
    algebraic = variance_study(law, {"alpha": [0, 1.5, 3], "rho": rho}, end=6000)
    exponential = variance_study(law, {"rho": rho}, end=6000, kernel="exponential")
    claims = localization.judge(
        late_growth(algebraic), late_growth(algebraic), late_growth(exponential, "exponential")
    )
    assert list(verdicts(claims).values()) == expected


@pytest.mark.parametrize(("boundary", "left"), [(1.8, "reproduced"), (0.5, "differs")])
def test_the_phase_diagram_skips_runs_that_cannot_settle(variance_study, verdicts, boundary, left):
    law, sweep = growing_where(lambda alpha: alpha > boundary), {"alpha": [1, 1.9, 3], "rho": [2]}
    claims = phase_diagram.judge(late_growth(variance_study(law, sweep, end=6000)))
    assert list(verdicts(claims).values()) == [left, left, "reproduced"]


@pytest.mark.parametrize(
    ("law", "options", "expected"),
    [
        ((8, 13.7), {}, ["reproduced", "reproduced", "differs", "differs"]),
        ((5.3, 5.3), {}, ["reproduced", "reproduced", "reproduced", "reproduced"]),
        ((5.3, 13.7, 0.4), {}, ["reproduced", "differs", "differs", "differs"]),
        ((100, 200), {}, ["differs", "inconclusive", "differs", "inconclusive"]),
        ((8, 13.7), {"replicas": 1}, ["inconclusive"] * 4),
        ((8, 13.7), {"noise": 0.5}, ["inconclusive"] * 4),
        ((8, 13.7), {"alpha": 3}, ["inconclusive"] * 4),
    ],
    ids=["exact", "paper", "jump", "none", "one replica", "noisy", "other model"],
)
def test_the_transition(variance_study, transition_law, law, options, expected):
    options = {"alpha": 2, "noise": 1e-4} | options
    study = variance_study(transition_law(*law), {"rho": DENSITIES}, **options)
    claims = transition_claims.judge(transition.analyse(study))
    assert [claim.verdict for claim in claims] == expected


@pytest.mark.parametrize(("critical", "expected"), [(8, "differs"), (5.3, "reproduced")])
def test_what_could_explain_the_papers_density(
    variance_study, transition_law, verdicts, critical, expected
):
    def study(**sweep):
        return variance_study(transition_law(critical, 13.7), sweep, alpha=2)

    claims = critical_density.judge(
        dimensions.analyse(study(dim=[1, 2, 3], rho=[1, 2, 3, 30])),
        ensemble_size.analyse(study(n=[10, 100], rho=[1, 2])),
        run_length.analyse(study(rho=[1, 2])),
    )
    assert verdicts(claims) == {
        "transition-in-1d": "reproduced",
        "transition-in-2d": "reproduced",
        "transition-in-3d": "inconclusive",  # the sweep ends too near 24
        "small-ensembles-explain-critical-density": expected,
        "short-runs-explain-critical-density": expected,
    }
    assert claims[1].measured == pytest.approx((2 * critical) ** 0.5, rel=0.02)
