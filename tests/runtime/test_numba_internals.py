"""Tries each private use, so that a new numba fails here, and by name."""

import numba
import numpy as np
import pytest

from selfreset.runtime import numba_internals as internals


def double(x):
    return 2 * x


def test_without_reference_counts_no_array_can_be_made():
    with pytest.raises(Exception, match="NRT"):
        numba.njit(**internals.NO_REFERENCE_COUNTS)(lambda: np.zeros(3).sum())()


@pytest.mark.parametrize(
    ("option", "entry"),
    [(internals.NO_ENTRY_FOR_C, "@cfunc."), (internals.NO_ENTRY_FOR_PYTHON, "@_ZN7cpython")],
)
def test_an_entry_point_is_left_out(option, entry):
    whole, lean = numba.njit(double), numba.njit(**option)(double)
    if option is internals.NO_ENTRY_FOR_PYTHON:
        internals.leave_plain_for_python(lean)
    for each in (whole, lean):
        each.compile("float64(float64)")
    assert [entry in each.inspect_llvm(each.signatures[0]) for each in (whole, lean)] == [
        True,
        False,
    ]
    assert lean(2.0) == 4


def test_code_that_is_kept_on_disk_is_loaded_and_not_compiled():
    first, second = numba.njit(double), numba.njit(double)
    for each in (first, second):
        internals.keep_on_disk(each)
        assert each(2.0) == 4
    assert second.stats.cache_hits and not second.stats.cache_misses
