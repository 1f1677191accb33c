import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset.parameters.values import read_list, read_probability, read_real, read_whole


@pytest.mark.parametrize("spelling", ["2e5", "200_000", "200000", " 2E+5 ", 2e5, np.int32(200_000)])
def test_a_count_may_be_spelled_many_ways(spelling):
    assert read_whole(spelling) == 200_000


@pytest.mark.parametrize("spelling", ["25%", "25 %", "0.25", ".25", "2.5e-1", np.float32(0.25)])
def test_a_probability_may_be_a_percentage(spelling):
    assert read_probability(spelling) == 0.25


@pytest.mark.parametrize(
    "bad", ["nan", ".nan", "inf", "1e999", "0,25", "", "1:30", True, None, [1]]
)
def test_what_is_no_number_is_refused(bad):
    with pytest.raises(ValueError, match="must be"):
        read_real(bad)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_real_survives_being_written(number):
    assert read_real(repr(number)) == read_real(number) == number


@given(st.integers(0, 2**63 - 1))
def test_a_seed_keeps_every_digit(seed):
    assert read_whole(f"{seed:_}") == seed


@given(st.text())
def test_any_text_is_a_number_or_a_refusal(text):
    try:
        assert np.isfinite(read_real(text))
    except ValueError as refusal:
        assert "must be" in str(refusal)


def test_ranges_give_round_numbers():
    assert read_list({"from": 0, "to": "0.4", "count": 5}) == [0, 0.1, 0.2, 0.3, 0.4]
    assert read_list({"from": 1, "to": 1000, "count": 4, "spacing": "log"}) == [1, 10, 100, 1000]
