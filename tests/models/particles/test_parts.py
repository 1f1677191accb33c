from typing import Literal

import pytest

import selfreset as sr
from selfreset.models.particles.engines.scopes import ENGINES
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.scheme import Scheme
from selfreset.models.search.parameters import SearchParameters
from selfreset.parameters.parts import ANY, FUNCTION, Part, Scope

CLOUD = {"n": 10, "rho": 8, "times": [1]}


class Spin(Scheme, Part):
    spin: float = 0.0
    noise: Literal["white", "pink"] = "white"


class Spinning(Spin, ParticleParameters):
    pass


@pytest.mark.parametrize("new", [{"spin": 1}, {"noise": "pink"}])
def test_a_new_keyword_or_choice_is_refused_until_it_is_listed(new):
    assert all(scope.covers(Spinning.checked(CLOUD)) for scope in ENGINES.values())
    ((key, value),) = new.items()
    with pytest.raises(
        sr.InputError, match=f"{key}: the plain engine cannot run with {key}: {value}"
    ):
        Spinning.checked(CLOUD | new)


def test_any_number_is_no_name_and_no_function():
    def covers(scope, **keywords):
        return scope.covers(ParticleParameters.checked(CLOUD | keywords))

    assert covers(Scope(force=ANY), force=[0, -1]) and not covers(Scope(force=ANY), force=abs)
    assert covers(Scope(force=FUNCTION), force=abs) and not covers(Scope(rule=ANY), rule="copy")
    assert not covers(Scope(scheme="extrinsic"))


def test_a_scope_ignores_what_is_only_recorded_and_serves_the_search():
    assert Scope().covers(ParticleParameters.checked(CLOUD | {"snapshots": True, "replicas": 3}))
    search = SearchParameters.checked({"n": 5, "rho": 1, "target": 1, "searchers": 2, "runs": 5})
    assert Scope(trap=1).outside(search) == "searchers: 2"
