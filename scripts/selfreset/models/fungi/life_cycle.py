"""One colony's growth and sporulation. A colony is two numbers: its nuclei, and the marked ones."""

from typing import get_args

from numpy.random import Generator

from selfreset.models.fungi.counting import binomial, hypergeometric
from selfreset.models.fungi.parameters import Growth, LifeCycle
from selfreset.runtime.jit import inlined

# Spore size, growth rule and growth rounds, as compiled code takes them.
Cycle = tuple[int, int, int]

_RULES = get_args(Growth)
_DOUBLING, _URN = _RULES.index("doubling"), _RULES.index("urn")


def cycle_of(parameters: LifeCycle) -> Cycle:
    return parameters.spore_size, _RULES.index(parameters.growth), parameters.growth_rounds


@inlined
def reproduce(rng: Generator, marked: int, parents: int, cycle: Cycle) -> tuple[int, int]:
    """The marked nuclei in the spores of a colony founded by one or two ``parents``.

    A single colony makes one spore, and its second count is 0.
    """
    size, rule, rounds = cycle
    founders = parents * size
    if marked == 0:
        return 0, 0
    if marked == founders:
        return size, founders - size
    marked, nuclei = _grow(rng, marked, founders, rule, rounds), founders << rounds
    first = hypergeometric(rng, marked, nuclei, size)
    return first, hypergeometric(rng, marked - first, nuclei - size, founders - size)


@inlined
def _grow(rng: Generator, marked: int, nuclei: int, rule: int, rounds: int) -> int:
    if rule == _DOUBLING:
        return marked << rounds
    if rule == _URN:
        # All the additions to a Pólya urn together are beta-binomial.
        return marked + binomial(
            rng, (nuclei << rounds) - nuclei, rng.beta(marked, nuclei - marked)
        )
    for _ in range(rounds):
        marked += binomial(rng, nuclei, marked / nuclei)
        nuclei *= 2
    return marked
