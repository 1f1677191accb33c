"""The verdicts on localization and the transition follow the data."""

import numpy as np
import pytest
import xarray as xr

from selfreset.analysis.late_growth import late_growth
from selfreset.figures.fig2 import growth_claims as localization
from selfreset.figures.fig2 import transition
from selfreset.figures.fig2 import transition_claims as transition_claims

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
def test_localization(variance_study, by_id, grows, rho, expected):
    law = growing_where(grows)
    algebraic = variance_study(law, {"alpha": [0, 1.5, 3], "rho": rho}, end=6000)
    exponential = variance_study(law, {"rho": rho}, end=6000, kernel="exponential")
    claims = localization.judge(
        late_growth(algebraic), late_growth(algebraic), late_growth(exponential, "exponential")
    )
    assert list(by_id(claims).values()) == expected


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
