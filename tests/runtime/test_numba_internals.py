"""Tries each private use, so that a new numba fails here, and by name."""

import sys

import numba
import numpy as np
import pytest

from selfreset.runtime import jit
from selfreset.runtime import numba_internals as internals
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.numba_internals import note_failure


def double(x):
    return 2 * x


def test_without_reference_counts_no_array_can_be_made():
    with pytest.raises(Exception, match="NRT"):
        numba.njit(**internals.NO_REFERENCE_COUNTS)(lambda: np.zeros(3).sum())()


@pytest.mark.parametrize("options", [{}, internals.NO_REFERENCE_COUNTS])
def test_a_generator_is_drawn_from_and_not_kept(options):
    draw, rng = numba.njit(**options)(lambda rng: rng.random()), np.random.default_rng(1)
    assert draw(rng) == np.random.default_rng(1).random()
    before = sys.getrefcount(rng), sys.getrefcount(rng.bit_generator)
    draw(rng)
    assert (sys.getrefcount(rng), sys.getrefcount(rng.bit_generator)) == before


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


def test_code_without_an_entry_for_python_is_loaded_and_has_an_address():
    signature = numba.float64(numba.int64)
    for _ in range(2):
        internals.keep_on_disk(function := jit.inner(double))
        assert internals.address_of(function, signature) > 0
    assert function.stats.cache_hits


def test_each_variant_of_a_closure_is_compiled_once_and_under_a_name_of_its_own():
    def times(factor):
        return jit.specialised(lambda x: factor * x, factor)

    signature = numba.float64(numba.float64)
    call = call_by_address(signature)
    at_one = numba.njit(lambda address: call(address, 1.0))
    assert [at_one(internals.address_of(times(k), signature)) for k in (2, 3)] == [2, 3]
    assert times(2) is times(2)


SCALE = 2.0


def test_a_global_is_loaded_from_its_address_and_a_failure_is_noted():
    def scaled(x):
        note_failure(x, 5.0, 6.0)
        return SCALE * x

    memory = np.array([0, 0, 0, 0, 3.0])
    start = memory.ctypes.data
    compiler = internals.compiler_that_loads({"SCALE": start + 32}, start, [])
    function = numba.njit(pipeline_class=compiler)(scaled)
    assert function(2.0) == 6 and memory[:4].tolist() == [1, 2, 5, 6]
    memory[4] = 10
    assert (
        function(2.0) == 20 and internals.address_of(function, function.nopython_signatures[0]) > 0
    )
