"""The verdicts on what could move the critical density follow the data."""

import pytest

from selfreset.figures.ext2 import analysis
from selfreset.figures.ext2.claims import judge
from selfreset.figures.fig2 import transition
from selfreset.figures.fig2 import transition_claims as transition_claims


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
