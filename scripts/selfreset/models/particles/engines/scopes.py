"""What each engine can simulate. Whatever is not listed here is refused."""

from typing import Any

from selfreset.parameters.parts import ANY, FUNCTION, Part, Scope
from selfreset.parameters.strict import RefusedKeyError

_RULES = ("midpoint", "one-sided", "uniform", "copy")


def _is_function_of_a_pair(rule: Any) -> bool:
    return FUNCTION(rule) and rule.arity == 3


_PAIRS = Scope(
    n=ANY,
    scheme=("cooperative", "extrinsic", "free"),
    kernel=("algebraic", "exponential", "gaussian", "cutoff", FUNCTION),
    alpha=ANY,
    rule=(*_RULES, _is_function_of_a_pair),
    fraction=ANY,
    partition_noise=ANY,
    extrinsic_rate=ANY,
    drift=ANY,
)
_GROUPS = {"group": (ANY, "all"), "rule": (*_RULES, FUNCTION), "clock": ("own", "shared")}
_WAITS = {"waiting": ("exponential", "periodic", "gamma", "pareto"), "waiting_shape": ANY}

# These two have compiled code of their own, so that other parts cannot slow them down.
SEARCH_IN_PAIRS = _PAIRS.but(searchers=ANY)
CLOUD_IN_PAIRS = _PAIRS.but(
    dim=(1, 2, 3),
    trap=ANY,
    noise=("white", "coloured", "geometric"),
    correlation_time=ANY,
    volatility=ANY,
    start=ANY,
    force=(ANY, FUNCTION),
)

# Where the default step of a force keeps its promise.
FORCES = CLOUD_IN_PAIRS.but(**_GROUPS)
_EXACT = FORCES.but(**_WAITS, space=("open", "ring", "box"), length=ANY, diffusion=ANY)

ENGINES = {
    "plain": _EXACT,
    "tuned": _EXACT,
    "all-pairs": CLOUD_IN_PAIRS,
    "search": SEARCH_IN_PAIRS.but(**_GROUPS, **_WAITS),
}


def refuse_outside(scope: Scope, given: Part, what: str) -> None:
    for key in scope.keys_outside(given):
        raise RefusedKeyError(key, f"{what} cannot run with {scope.outside(given)}")
