from typing import Literal

import pytest

from selfreset.models.particles import fast
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.search.parameters import SearchParameters
from selfreset.parameters.parts import ANY, FUNCTION, Part, Scope

CLOUD = {"n": 10, "rho": 8, "times": [1]}


class Spin(Part):
    spin: float = 0.0
    rule: Literal["midpoint", "twist"] = "midpoint"


class Spinning(Spin, ParticleParameters):
    pass


@pytest.mark.parametrize("new", [{"spin": 1}, {"rule": "twist"}])
def test_a_new_keyword_or_choice_is_in_no_scope_until_it_is_listed(new):
    assert Spinning.checked(CLOUD).is_fast
    assert not any(scope.covers(Spinning.checked(CLOUD | new)) for scope in fast.CLOUDS)


def test_any_number_is_no_name_and_no_function():
    def covers(scope, **keywords):
        return scope.covers(ParticleParameters.checked(CLOUD | keywords))

    assert covers(Scope(force=ANY), force=[0, -1]) and not covers(Scope(force=ANY), force=abs)
    assert covers(Scope(force=FUNCTION), force=abs) and not covers(Scope(rule=ANY), rule="copy")
    assert not covers(Scope(scheme="extrinsic"))


def test_a_scope_ignores_what_is_only_recorded_and_serves_the_search():
    assert Scope().covers(ParticleParameters.checked(CLOUD | {"snapshots": True, "replicas": 3}))
    search = SearchParameters.checked({"n": 5, "rho": 1, "target": 1, "searchers": 2, "runs": 5})
    assert Scope(snapshots=True).outside(search) == "searchers: 2"
