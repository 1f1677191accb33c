"""Exact recursions for the fungi. Time is in generations, and every result is a probability."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betaln, gammaln, xlog1py, xlogy

Array = NDArray[np.float64]

_MOST_NUCLEI = 2**15  # in a grown single colony; beyond it the matrices take minutes
_BLOCK = 128


@dataclass(frozen=True)
class Fungus:
    """A life cycle; the fields are those of `evolve_fungi`."""

    spore_size: int
    anastomosis: float
    growth: str = "resampling"
    growth_rounds: int = 7

    @property
    def tractable(self) -> bool:
        return self.spore_size << max(self.growth_rounds, 7) <= _MOST_NUCLEI

    def offspring(self, parents: int) -> Array:
        """From the marked nuclei that found a colony, to those in all of its spores together."""
        return _offspring(parents * self.spore_size, self.growth, self.growth_rounds)


def genotype_distribution(fungus: Fungus, generations: int) -> Array:
    """The distribution f of a spore's count, by (generation, count), from the half-and-half start.

    f′ = (1 − p) f T₁ + p (f ∗ f) T₂. It is exact without fusion, and else for a large population.

    >>> last = genotype_distribution(Fungus(spore_size=20, anastomosis=0.25), 25)[-1]
    >>> print(f"{last[0] + last[-1]:.4f}")
    0.1699
    """
    size, fusing = fungus.spore_size, fungus.anastomosis
    single = fungus.offspring(1)
    fused = fungus.offspring(2) @ _sampling(2 * size, size)
    rows = [np.bincount([size // 2, size - size // 2], minlength=size + 1) / 2]
    for _ in range(generations):
        now = rows[-1]
        then = (1 - fusing) * now @ single + fusing * np.convolve(now, now) @ fused
        rows.append(then / then.sum())  # the square would amplify a rounding error in the sum
    return np.array(rows)


def heterozygosity(fungus: Fungus, colonies: int, generations: int) -> Array:
    """The probability W that two nuclei of one spore differ, exact for any number M of colonies.

    With B the same for nuclei of two spores, and λ(n) the probability that two nuclei of a colony
    descend from different ones of its n founders, a fused colony has
    F = λ(2N_s) ((N_s − 1) W + N_s B)/(2N_s − 1). Then W′ = (1 − p) λ(N_s) W + p F, and
    B′ = B + p (F − B)/(M − 1). It needs N_s ≥ 2 and M ≥ 2.

    >>> heterozygosity(Fungus(2, anastomosis=1, growth_rounds=0), 2, 1).round(3).tolist()
    [1.0, 0.667]
    """
    size = fungus.spore_size
    # Pairs are rounded at random, and one colony of an odd population always stays single.
    fusing = min(fungus.anastomosis, 2 * (colonies // 2) / colonies)
    kept_single, kept_fused = (
        fungus.offspring(parents)[1] @ differing(parents * size) / differing(parents * size)[1]
        for parents in (1, 2)
    )
    shares = (size + np.arange(colonies) % 2) // 2 / size
    between = 2 * (shares.sum() * (1 - shares).sum() - shares @ (1 - shares))
    between /= colonies * (colonies - 1)
    within = [differing(size)[size // 2]]
    for _ in range(generations):
        fused = kept_fused * ((size - 1) * within[-1] + size * between) / (2 * size - 1)
        within.append((1 - fusing) * kept_single * within[-1] + fusing * fused)
        between += fusing * (fused - between) / (colonies - 1)
    return np.array(within)


def differing(nuclei: int) -> Array:
    """The probability 2k(n − k)/(n(n − 1)) that two of n nuclei differ, for k = 0 … n marked.

    >>> differing(2).tolist()
    [0.0, 1.0, 0.0]
    """
    marked = np.arange(nuclei + 1)
    return 2 * marked * (nuclei - marked) / (nuclei * (nuclei - 1))


def mutation_reaches(fungus: Fungus, nuclei: int, generations: int) -> Array:
    """The probability, by generation, that some spore holds at least ``nuclei`` of a new mutation.

    One nucleus means survival, and N_s fixation. Carriers branch independently, so the probability
    u(k) that no descendant of a spore with k mutant nuclei qualifies obeys
    u′(k) = (1 − p) E[u(child)] + p E[u(first child) u(second child)].

    >>> print(f"{mutation_reaches(Fungus(spore_size=5, anastomosis=0), 5, 100)[-1]:.6f}")
    0.200000
    """
    size, fusing = fungus.spore_size, fungus.anastomosis
    single, fused = fungus.offspring(1), fungus.offspring(2)[: size + 1]
    first = np.arange(size + 1)
    second = np.clip(np.arange(2 * size + 1)[:, None] - first, 0, size)
    split = _sampling(2 * size, size)
    misses = [(first < nuclei).astype(float)]
    for _ in range(generations):
        miss = misses[-1]
        both_miss = (split * miss * miss[second]).sum(axis=1)
        misses.append((1 - fusing) * single @ miss + fusing * fused @ both_miss)
        misses[-1][0] = 1.0  # the wild type never qualifies; rounding errors here would grow
    return np.clip(1 - np.array(misses)[:, 1], 0, 1)


@cache
def _offspring(founders: int, growth: str, rounds: int) -> Array:
    nuclei, marked = founders << rounds, np.arange(founders + 1)
    sampling = _sampling(nuclei, founders)
    if growth == "doubling":
        return sampling[marked << rounds]
    if growth == "urn":
        return _urn(founders, nuclei - founders) @ sampling
    grown = np.eye(founders + 1)
    for _ in range(rounds):
        grown = _resample(grown)
    return grown @ sampling


def _resample(before: Array) -> Array:
    """Each row, a distribution of k marked among n, after k → k + Binomial(n, k/n)."""
    nuclei = before.shape[1] - 1
    after = np.zeros((len(before), 2 * nuclei + 1))
    reach = int(np.sqrt(20 * nuclei))  # by Hoeffding's bound, less than 10⁻¹⁷ lies beyond
    for low in range(0, nuclei + 1, _BLOCK):
        marked = np.arange(low, min(low + _BLOCK, nuclei + 1))
        added = np.arange(max(0, low - reach), min(nuclei, marked[-1] + reach) + 1)
        share = marked[:, None] / nuclei
        logs = _log_choose(nuclei, added) + xlogy(added, share) + xlog1py(nuclei - added, -share)
        step = np.zeros((marked.size, marked.size + added.size - 1))
        np.put_along_axis(step, marked[:, None] - low + added - added[0], np.exp(logs), axis=1)
        after[:, low + added[0] : marked[-1] + added[-1] + 1] += before[:, marked] @ step
    return after


def _urn(founders: int, additions: int) -> Array:
    """The beta-binomial law of a Pólya urn, by (marked founders, marked nuclei at the end)."""
    grown = np.zeros((founders + 1, founders + additions + 1))
    grown[0, 0] = grown[-1, -1] = 1
    added = np.arange(additions + 1)
    for marked in range(1, founders):
        others = founders - marked
        logs = betaln(marked + added, others + additions - added) - betaln(marked, others)
        grown[marked, marked + added] = np.exp(_log_choose(additions, added) + logs)
    return grown


def _sampling(nuclei: int, size: int) -> Array:
    """The hypergeometric law, by (marked nuclei, marked among ``size`` drawn)."""
    marked, drawn = np.arange(nuclei + 1)[:, None], np.arange(size + 1)
    logs = _log_choose(marked, drawn) + _log_choose(nuclei - marked, size - drawn)
    return np.exp(logs - _log_choose(nuclei, size))


def _log_choose(total: ArrayLike, chosen: ArrayLike) -> Array:
    """−∞ where more are chosen than exist. scipy.stats takes a hundred times as long."""
    left = np.subtract(total, chosen)
    return gammaln(np.add(total, 1)) - gammaln(np.add(chosen, 1)) - gammaln(left + 1)
