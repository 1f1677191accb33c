"""The verdicts on the phase diagram follow the data."""

import pytest
import xarray as xr

from selfreset.extensions.phase_diagram import analysis, claims
from selfreset.theory.long_times import follow


@pytest.mark.parametrize(
    ("boundary", "left", "right"),
    [
        (1.8, "reproduced", "reproduced"),
        (0.5, "differs", "reproduced"),
        (4, "reproduced", "differs"),
    ],
)
def test_the_phase_diagram_skips_runs_that_cannot_settle(variance_study, boundary, left, right):
    def law(time, rho, alpha):
        return time ** xr.where(alpha > boundary, 1, 0)

    study = variance_study(law, {"alpha": [1, 1.9, 3], "rho": [2]}, end=6000)
    strict, loose, spreading, *_ = claims.judge(analysis.phases(study))
    assert [strict.verdict, loose.verdict, spreading.verdict] == [left, left, right]
    assert strict.statement == loose.statement != ""


@pytest.fixture(scope="module")
def dense(variance_study):
    """Two dense clouds that follow the mean field, with ``power`` added to their exponents."""

    def build(power=0):
        def law(time, rho, alpha):
            each = [time.copy(data=follow(32.0, a, 1e15).variance(time)) for a in alpha.values]
            return xr.concat(each, alpha) * time**power

        return analysis.phases(variance_study(law, {"alpha": [2.25, 3], "rho": [32.0]}, end=5000))

    return build


def test_dense_cells_are_marked_and_explained(dense):
    result = dense()
    assert result["looks_localized"].values.ravel().tolist() == [True, False]
    assert result["above_one"].values.ravel().tolist() == [False, True]
    spread, passing = claims.judge(result)[3:]
    assert spread.verdict == passing.verdict == "reproduced"
    assert passing.own_question and not spread.own_question


def test_dense_cells_that_leave_the_mean_field_or_never_spread_differ(dense):
    for rival in (dense(power=0.4), dense().assign(late_exponent=lambda r: 0 * r["late_exponent"])):
        assert [claim.verdict for claim in claims.judge(rival)[3:]] == ["differs"] * 2


@pytest.mark.parametrize(
    ("power", "expected"), [(1.5, "reproduced"), (1, "differs"), (2, "differs")]
)
def test_the_vapour(variance_study, power, expected):
    study = variance_study(lambda time: 0.1 + 1e-3 * time**power, {}, end=200, alpha=6, rho=64)
    assert [claim.verdict for claim in claims.judge_vapour(analysis.vapour(study))] == [expected]
