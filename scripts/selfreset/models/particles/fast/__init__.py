"""Vector loops for the commonest models. What their scopes do not list takes the general loop."""

from typing import Any

from selfreset.parameters.parts import ANY, FUNCTION, Scope

_RULES = ("midpoint", "one-sided", "uniform", "copy")


def _is_function_of_a_pair(rule: Any) -> bool:
    return FUNCTION(rule) and rule.arity == 3


_HALFWAY = Scope(
    n=ANY,
    kernel=("algebraic", "exponential", "gaussian", "cutoff", FUNCTION),
    alpha=ANY,
    drift=ANY,
)
_ANY_RULE = _HALFWAY.but(
    scheme=("cooperative", "extrinsic", "free"),
    rule=(*_RULES, _is_function_of_a_pair),
    fraction=ANY,
    partition_noise=ANY,
    extrinsic_rate=ANY,
    rate=ANY,
)
_CLOCKS = {"waiting": ("exponential", "periodic", "gamma", "pareto"), "waiting_shape": ANY}

SEARCHES = (
    _ANY_RULE.but(searchers=ANY),
    _HALFWAY.but(**_CLOCKS, scheme="extrinsic", rate=ANY, clock=("own", "shared")),
)
OPEN_CLOUD = _ANY_RULE.but(
    dim=ANY,
    trap=ANY,
    noise=("white", "coloured", "geometric"),
    correlation_time=ANY,
    volatility=ANY,
    start=ANY,
    force=(ANY, FUNCTION),
)
_SPACES = {"dim": ANY, "start": ANY, "space": ("open", "ring", "box"), "length": ANY}
CLOUDS = (
    OPEN_CLOUD,
    _HALFWAY.but(**_SPACES),
    _HALFWAY.but(**_CLOCKS, clock="shared", dim=ANY, start=ANY, trap=ANY),
    # A diffusion constant scales the idle times, which would scale a drift too.
    _HALFWAY.but(**_SPACES, diffusion=ANY, drift=0),
    OPEN_CLOUD.but(**_SPACES, diffusion=ANY, scheme=("extrinsic", "free"), force=None),
)
