import math

import numpy as np
import pytest

from selfreset.claims.verdict import Verdict, all_of, exceeds, matches, provided, trend_and_number
from selfreset.verification.check import Check, check_mean, check_share
from selfreset.verification.table import verification_table

YES, PARTLY, NO, OPEN = Verdict


@pytest.mark.parametrize(
    ("value", "error", "verdict"),
    [(2, 0.1, YES), (0, 0.1, NO), (1.2, 0.1, OPEN), (2, math.nan, OPEN), (math.nan, 0.1, OPEN)],
)
def test_exceeding_takes_three_errors(value, error, verdict):
    assert exceeds(value, 1, error) is verdict


@pytest.mark.parametrize(
    ("value", "error", "verdict"), [(1, 0.01, YES), (1, 1, OPEN), (2, 0.1, NO)]
)
def test_a_wide_error_bar_is_no_agreement(value, error, verdict):
    assert matches(value, 1, error, margin=0.1) is verdict


def test_verdicts_combine_by_their_worst_part():
    assert [all_of(YES, OPEN), all_of(OPEN, NO), all_of()] == [OPEN, NO, OPEN]
    assert [trend_and_number(YES, NO), trend_and_number(NO, YES)] == [PARTLY, NO]
    assert provided(False, NO) is OPEN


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
