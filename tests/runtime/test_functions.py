"""A user's rule, kernel or force means what it says, whenever and however it was compiled."""

import gc
import math
import os
import random
import subprocess
import sys
import types
import warnings
from fractions import Fraction
from functools import partial

import numba
import numpy as np
import pytest
from numpy import polynomial

import selfreset as sr
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.kernel.tabulation import tabulate
from selfreset.runtime import user_code
from selfreset.runtime.functions import (
    call_by_address,
    call_group_rule,
    compiled_function,
    force_values,
    function_address,
    group_rule_address,
    wrapped,
)

SMALL = {"n": 20, "rho": 8, "times": [1], "seed": 1, "threads": 1}
LAB = """
import numba, numpy as np
K, TABLE = 1.0, np.ones(1)
@numba.njit
def inner(x):
    return K * x
def plain(x):
    return inner(x)
@numba.njit
def looked_up(x):
    return TABLE[0] * x
@numba.vectorize
def vectorized(x):
    return K * x
@numba.njit
def nested(x):
    return sum([K * x for _ in range(1)])
"""


def checked(**keywords):
    return ParticleParameters.checked(SMALL | keywords)


def test_helpers_read_the_present_values_at_any_depth():
    lab = types.ModuleType("lab")
    exec(LAB, vars(lab))
    helpers, weight = (lab.looked_up,), 1.0

    @numba.njit
    def enclosed(x):
        return weight * x

    def force(x):
        return lab.plain(x) + helpers[0](x) + enclosed(x) + lab.vectorized(x) + lab.nested(x)

    assert force(1.0) == 5  # numba now holds the old values
    for weight in (1.0, 4.0):
        lab.K = lab.TABLE[0] = weight
        given = checked(force=force).force
        assert force_values(given, [1.0]) == given(1.0) == 5 * weight
        assert user_code.refreshed(given)(1.0) == 5 * weight


def test_the_step_and_the_variance_follow_the_global_of_a_compiled_force():
    @numba.njit
    def spring(x):
        return -stiffness * x

    for stiffness in (1.0, 40.0):
        spring(0.0)
        run = sr.simulate(n=2000, rho=0, times=4 / stiffness, seed=1, force=spring)
        assert run["variance"].item() * stiffness == pytest.approx(1, abs=4 * math.sqrt(2 / 2000))
        assert run.attrs["time_step"] <= 0.101 / stiffness


def test_other_numbers_need_no_more_machine_code():
    def shift(by):
        def rule(x, y, u, *, share):
            return share * by, share * by

        return rule

    def place(by, share):
        run = sr.simulate(**SMALL | {"rho": 2000, "times": 0.1}, rule=shift(by), share=share)
        return run["mean"].item()

    def count():
        gc.collect()
        return sum(map(len, user_code._KNOWN.values()))

    place(1.0, 1.0)
    before = count()
    for by in np.linspace(1, 5, 20):
        assert place(by, by / 2) == pytest.approx(by * by / 2, abs=0.1)
    assert count() == before


def test_two_runs_at_once_keep_their_own_numbers():
    def force(x, *, k):
        return k * x

    first, second = checked(force=force, k=1.5).force, checked(force=force, k=2.5).force
    one, other = compiled_function(first), compiled_function(second)
    assert (one(1), other(1), one(1)) == (1.5, 2.5, 1.5)


def test_defaults_and_partial_functions_are_compiled():
    def line(offset, x, slope=2, *, k=3.0):
        return offset + slope * k * x

    assert force_values(checked(force=partial(line, 0.5)).force, [1]) == 6.5


@pytest.mark.parametrize("mark", [lambda f: f, numba.njit(boundscheck=True)], ids=["plain", "njit"])
def test_a_table_that_is_read_beyond_its_end_is_reported(mark):
    table = -np.linspace(-2, 2, 41)

    @mark
    def force(x):
        return table[int((x + 2) * 10 + 0.5)]

    with pytest.raises(sr.InputError, match=r"force: .*test_functions.py, line \d+: IndexError"):
        sr.simulate(n=2000, rho=0, times=4, seed=1, time_step=0.02, force=force)


def test_the_options_and_signatures_of_a_compiled_function_are_kept():
    rounded = numba.njit("int64(float64)")(lambda x: x)
    strict = numba.njit(error_model="python")(lambda x: 1 / (1 + 1 / x))
    assert force_values(rounded, [2.5]) == 2
    assert np.isnan(force_values(strict, [0]))
    assert force_values(strict.py_func, [0]) == 0


def test_a_helper_that_numba_knows_by_an_overload_still_works():
    def double(x):
        return float(Fraction(2) * x)

    numba.extending.overload(double)(lambda x: lambda x: 2 * x)
    for _ in range(2):
        with pytest.warns(UserWarning, match="as numba first compiled it"):
            assert force_values(lambda x: double(x), [2]) == 4


def test_an_array_that_is_edited_in_place_leaves_the_code_of_its_old_values_alone():
    def force(x):
        return table[1]

    for factor in (4, 1):
        table = np.arange(4.0)[::2]  # numba would keep a pointer to such a view
        assert force_values(force, [0]) == 2
        table *= factor
        assert force_values(force, [0]) == 2 * factor


def test_a_module_that_is_passed_on_and_a_helper_for_arrays_are_read_anew():
    settings, shift = types.ModuleType("settings"), 0.0

    @numba.vectorize(["float64(float64)"])
    def shifted(x):
        return x + shift

    def scaled(x, given):
        return given.SCALE * x

    for settings.SCALE, shift in (1.0, 0.0), (3.0, 0.0), (3.0, 5.0):
        found = force_values(lambda x: scaled(shifted(np.full(2, x)).sum(), settings), [1])
        assert found == settings.SCALE * 2 * (1 + shift)


@pytest.mark.parametrize(("k", "force"), [(2, lambda x, *, k: k**-2), (100, lambda x, *, k: k**10)])
def test_a_whole_number_has_the_powers_that_it_has_in_python(k, force):
    with warnings.catch_warnings(action="error"):
        assert force_values(checked(force=force, k=k).force, [0]) == pytest.approx(force(0, k=k))


def test_an_index_stays_whole_and_its_doubtful_powers_are_pointed_out():
    table = np.arange(9.0)
    with warnings.catch_warnings(action="error"):
        assert force_values(checked(force=lambda x, *, k: table[k**2], k=2).force, [0]) == 4
    with pytest.warns(UserWarning, match="takes a power of a whole number"):
        force_values(checked(force=lambda x, *, k: table[k] * k**-1, k=2).force, [0])


def test_a_function_draws_from_a_generator_and_returns_an_array():
    def jump(x, rng):
        return x + np.array([rng.random(), 0.0])

    signature = numba.float64(numba.float64[:], numba.typeof(np.random.default_rng()))
    call = call_by_address(signature)
    function = wrapped(jump, "reset_to")
    address = function_address(function, "", signature, "return CALL[0]", ["a0", "a1"], "")
    found = numba.njit(lambda rng: call(address, np.ones(2), rng))(np.random.default_rng(1))
    assert found == 1 + np.random.default_rng(1).random()
    assert not function.contents.draws_random_numbers


def test_switching_numba_off_is_refused_in_words():
    code = "import selfreset as sr; sr.simulate(n=10, rho=1, times=[0.1])"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    said = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True).stderr
    assert said.endswith(b"InputError: the engines only run compiled; unset NUMBA_DISABLE_JIT\n")


KINDS = ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"]


@pytest.mark.parametrize(
    "make",
    [
        lambda coefficients: np.poly1d(coefficients[::-1]),
        *(
            lambda c, kind=kind: polynomial.Polynomial(c).convert([0, 3], getattr(polynomial, kind))
            for kind in KINDS
        ),
    ],
    ids=["poly1d", *KINDS],
)
def test_numpys_polynomials_mean_what_numpy_says(make):
    assert checked(force=make([1, -4, 0, -2])).force == pytest.approx([1, -4, 0, -2], abs=1e-9)
    assert tabulate(checked(kernel=make([0.25])).kernel)[1] == pytest.approx(0.25)
    with pytest.raises(sr.InputError, match=r"kernel: must lie in \[0, 1\]"):
        tabulate(checked(kernel=make([1, -1])).kernel)


def test_a_series_that_powers_cannot_hold_is_refused():
    with pytest.raises(sr.InputError, match="force: loses its digits"):
        checked(force=polynomial.Chebyshev.basis(60))


def test_an_overflow_means_zero_only_where_the_kernel_has_vanished():
    def uncompilable(kernel):
        return lambda d: kernel(float(str(d)))

    def raised(d):
        return 0.5 + 0.5 / math.cosh(d)

    assert np.interp(1000, *tabulate(raised)) == 0.5
    with pytest.raises(sr.InputError, match=r"kernel: fails at δ = 7.*OverflowError"):
        tabulate(uncompilable(raised))
    step = tabulate(uncompilable(lambda d: 1 / (1 + math.exp(1e6 * (d - 1)))))
    assert np.interp([0.99, 1.01, 1000], *step) == pytest.approx([1, 0, 0])


def test_random_numbers_of_its_own_are_pointed_out():
    draw = random.uniform

    def helper():
        return draw(0, 1)

    for rule in (lambda x, y, u: (x + np.random.rand(), y), lambda x, y, u: (x + helper(), y)):  # noqa: NPY002
        with pytest.warns(UserWarning, match="rule: .* the seed no longer decides"):
            sr.simulate(**SMALL, rule=rule)


def test_a_rule_for_a_group_changes_it_in_place():
    def gather(positions, u):
        positions[:] = positions.max() + u[len(positions) - 1]

    def by_axis(positions, u):
        positions[0, 0] = u[7]

    @numba.njit
    def call(address, positions):
        return call_group_rule(address, positions, np.ones(3))

    positions = np.arange(3.0).reshape(3, 1)
    assert call(group_rule_address(gather, 1), positions) and (positions == 3).all()
    assert not call(group_rule_address(by_axis, 1), positions)
    with pytest.raises(sr.InputError, match="it returns something"):
        group_rule_address(lambda positions, u: positions, 2)
