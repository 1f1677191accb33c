"""The rules that give verdicts."""

import math

import pytest

from selfreset.claims.verdict import (
    Verdict,
    all_of,
    exceeds,
    in_settings,
    matches,
    provided,
    trend_and_number,
)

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


def test_a_claim_without_a_setting_differs_only_if_it_fails_in_all():
    assert [in_settings(YES, YES), in_settings(YES, OPEN, NO), in_settings(NO)] == [YES, PARTLY, NO]
    assert in_settings(YES, OPEN) is in_settings(NO, OPEN) is in_settings() is OPEN
