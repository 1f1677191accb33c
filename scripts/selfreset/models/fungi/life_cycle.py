"""One colony's growth and sporulation. A colony is two numbers: its nuclei, and the marked ones.

The random counts are the hot loop. numba has no hypergeometric sampler for a `Generator`, and its
binomial one spends most of its time on a set-up that pays only for many draws from one law.
"""

import math
from typing import get_args

from numpy.random import Generator

from selfreset.models.fungi.parameters import Growth, LifeCycle
from selfreset.runtime.jit import inlined

# Spore size, growth rule and growth rounds, as compiled code takes them.
Cycle = tuple[int, int, int]

_RULES = get_args(Growth)
_DOUBLING, _URN = _RULES.index("doubling"), _RULES.index("urn")
# Hörmann's rejection method is exact only if the mean is at least this.
_LEAST_MEAN_FOR_REJECTION = 10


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


@inlined
def hypergeometric(rng: Generator, marked: int, total: int, size: int) -> int:
    """The marked ones among ``size`` drawn from ``total`` without replacement."""
    left = marked
    for drawn in range(size):
        left -= rng.random() * (total - drawn) < left
    return marked - left


@inlined
def binomial(rng: Generator, trials: int, chance: float) -> int:
    """The successes in independent trials."""
    rarer = min(chance, 1 - chance)
    if trials * rarer < _LEAST_MEAN_FOR_REJECTION:
        count = _by_inversion(rng, trials, rarer)
    else:
        count = _by_rejection(rng, trials, rarer)
    return count if chance <= 0.5 else trials - count


@inlined
def _by_inversion(rng: Generator, trials: int, chance: float) -> int:
    odds, mass = chance / (1 - chance), math.exp(trials * math.log1p(-chance))
    count, rest = 0, rng.random()
    while rest > mass > 0 and count < trials:
        rest -= mass
        mass *= odds * (trials - count) / (count + 1)
        count += 1
    return count


@inlined
def _by_rejection(rng: Generator, trials: int, chance: float) -> int:
    """Algorithm BTRS of W. Hörmann, J. Stat. Comput. Simul. 46, 101 (1993), in its notation."""
    spread = math.sqrt(trials * chance * (1 - chance))
    b = 1.15 + 2.53 * spread
    a = -0.0873 + 0.0248 * b + 0.01 * chance
    while True:
        u, v = rng.random() - 0.5, rng.random()
        edge = 0.5 - abs(u)
        proposal = (2 * a / edge + b) * u + trials * chance + 0.5
        if not 0 <= proposal < trials + 1:
            continue
        count = int(proposal)
        if edge >= 0.07 and v * b <= 0.92 * b - 4.2:
            return count
        # The mass at `count` over that at the mode is a short product, cheaper than log-gammas.
        mode, odds, ratio = int((trials + 1) * chance), chance / (1 - chance), 1.0
        for step in range(min(count, mode), max(count, mode)):
            ratio *= odds * (trials - step) / (step + 1)
        height = v * (2.83 + 5.1 / b) * spread / (a / edge**2 + b)
        if height <= (ratio if count > mode else 1 / ratio):
            return count
