"""What each engine can simulate. Whatever is not listed here is refused."""

from selfreset.parameters.parts import ANY, FUNCTION, Part, Scope
from selfreset.parameters.strict import RefusedKeyError

_PAIRS = Scope(
    scheme=("cooperative", "extrinsic", "free"),
    kernel=("algebraic", "exponential", "gaussian", "cutoff", FUNCTION),
    alpha=ANY,
    rule=("midpoint", "one-sided", "uniform", "copy", FUNCTION),
    fraction=ANY,
    partition_noise=ANY,
    extrinsic_rate=ANY,
    drift=ANY,
)
_CLOUDS = _PAIRS.but(
    dim=(1, 2, 3),
    trap=ANY,
    noise=("white", "coloured", "geometric"),
    correlation_time=ANY,
    volatility=ANY,
    start=ANY,
    force=(ANY, FUNCTION),
)

ENGINES = {
    "plain": _CLOUDS,
    "tuned": _CLOUDS,
    "all-pairs": _CLOUDS,
    "search": _PAIRS.but(searchers=ANY),
}


def refuse_what_it_cannot_run(engine: str, given: Part) -> None:
    for key in ENGINES[engine].keys_outside(given):
        raise RefusedKeyError(
            key, f"the {engine} engine cannot run {ENGINES[engine].outside(given)}"
        )
