"""Verification passes true simulations of the fungi, and catches wrong ones."""

import pytest

import selfreset as sr
from selfreset.models.fungi import identities as fungi

PASSES, FAILS = 1e-3, 1e-6
SMALL = {"spore_size": 5, "generations": 8, "seed": 1}


def least_p_value(module, job, **claimed):
    return min(check.p_value for check in module.checks(job.assign_attrs(claimed)))


@pytest.mark.parametrize("size", [2, 5, 20])
def test_isolated_colonies_pass(size):
    job = sr.evolve_fungi(colonies=20_001, **SMALL | {"spore_size": size})
    assert least_p_value(fungi, job) > PASSES


@pytest.mark.parametrize("claimed", [{"growth": "urn"}, {"growth_rounds": 2}])
def test_wrong_growth_is_caught(claimed):
    assert least_p_value(fungi, sr.evolve_fungi(colonies=20_000, **SMALL), **claimed) < FAILS


@pytest.mark.parametrize(("colonies", "fusing"), [(2, 0.5), (5, 1), (25, 0.5)])
def test_tiny_fusing_populations_pass_and_a_halved_rate_is_caught(colonies, fusing):
    job = sr.evolve_fungi(colonies=colonies, anastomosis=fusing, replicas=3000, **SMALL)
    assert least_p_value(fungi, job) > PASSES
    assert least_p_value(fungi, job, anastomosis=fusing / 2) < FAILS


def statistical_checks(job):
    return [check for check in fungi.checks(job) if not check.identity.startswith("largest gap")]


def test_limits_and_intractable_colonies_are_not_checked():
    assert not statistical_checks(sr.evolve_fungi(colonies=100, anastomosis=0.5, **SMALL))
    assert not statistical_checks(sr.evolve_fungi(colonies=10, growth_rounds=16, **SMALL))


def test_a_few_large_populations_are_checked_and_two_are_not():
    given = SMALL | {"colonies": 3000, "anastomosis": 0.5}
    job = sr.evolve_fungi(replicas=12, **given)
    assert least_p_value(fungi, job) > PASSES > FAILS > least_p_value(fungi, job, anastomosis=0.25)
    assert not statistical_checks(sr.evolve_fungi(replicas=2, **given))
