import math

import numpy as np
import pytest
from scipy import stats

from selfreset.verification.check import (
    Check,
    check_counts,
    check_mean,
    check_share,
    gaussian_error,
)
from selfreset.verification.sensitivity import POWER, sensitivity_table
from selfreset.verification.table import check_study, failing_p_value, verification_table


def test_checks_raise_false_alarms_at_their_stated_rate():
    rng, trials, level = np.random.default_rng(1), 2000, 0.05
    for shift, expected in (0, level), (10, 1):
        samples = rng.normal(shift, size=(trials, 5))
        alarms = np.mean([check_mean("", row, 0).p_value < level for row in samples])
        assert abs(alarms - expected) < 4 * math.sqrt(level * (1 - level) / trials)
    assert (
        check_share("", 500, 1000, 0.5).p_value
        > 0.9
        > 1e-9
        > check_share("", 400, 1000, 0.5).p_value
    )


def test_the_false_alarm_rate_is_shared_among_all_checks():
    def passes(p_value, others):
        rows = [("s", "j", Check("", 0, 1, 0, p)) for p in [p_value] + [0.5] * others]
        return bool(verification_table(rows)["passed"].all())

    assert not passes(1e-4, others=0)
    assert passes(1e-4, others=99)
    assert not passes(1e-6, others=99)
    assert not passes(math.nan, others=99)


@pytest.mark.parametrize("replicas", [4, 12, 500])
def test_the_smallest_error_is_caught_nine_times_in_ten(replicas):
    """The power follows from the noncentral t distribution, which the table does not use."""
    check = Check("", 1, 0.01, 1, 0.5, {"rate": -2, "unmoved": 0}, degrees=replicas - 1)
    weaker = Check("", 1, 0.1, 1, 0.5, {"rate": 2}, degrees=replicas - 1)
    table = sensitivity_table([("weak", "", weaker), ("strong", "", check)])
    assert table[["quantity", "study"]].to_numpy().tolist() == [["rate", "strong"]]
    critical = stats.t.isf(failing_p_value(2) / 2, check.degrees)
    shift = 2 * table["smallest_error"].item() / check.error
    assert POWER - 1e-3 < stats.nct.sf(critical, check.degrees, shift) < POWER + 0.04


def test_a_run_without_checks_has_an_empty_table():
    assert list(sensitivity_table([]).columns[:2]) == ["quantity", "smallest_error"]


def test_a_check_that_no_fault_could_move_is_dropped(run_study):
    study = run_study("particles", {"drift": [0, 1]}, replicas=50, n=20, rho=8, times=1)
    rows = check_study("", study)
    assert [job for _, job, check in rows if "force" in check.identity] == ["drift = 1"]


def test_counts_give_uniform_p_values_and_show_a_wrong_law():
    rng, chances = np.random.default_rng(2), 0.8 ** np.arange(60) / 5
    chances /= chances.sum()
    found = [check_counts("", rng.multinomial(20_000, chances), chances) for _ in range(300)]
    assert stats.kstest([check.p_value for check in found], "uniform").pvalue > 1e-3
    assert check_counts("", rng.multinomial(20_000, np.roll(chances, 1)), chances).p_value < 1e-9
    assert check_counts("", rng.multinomial(300, chances), chances) is None


def test_a_mean_that_hangs_on_rare_values_is_not_taken_for_gaussian():
    values = np.array([-1, 1, 1e4])
    assert gaussian_error(values, np.array([0.5, 0.5, 0]), 10_000) == pytest.approx(0.01)
    assert gaussian_error(values, np.array([0.5, 0.5, 1e-6]), 10_000) is None
