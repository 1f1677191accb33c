"""Exact recursions for the fungi. Time is in generations, and every result is a probability."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from selfreset.theory.colony import Array, offspring_law, sampling_law

_MOST_NUCLEI = 2**15  # in a grown single colony; beyond it the matrices take minutes


@dataclass(frozen=True)
class Fungus:
    """A life cycle; the fields are those of `evolve_fungi`."""

    spore_size: int
    anastomosis: float
    growth: str = "resampling"
    growth_rounds: int = 7

    @classmethod
    def described_by(cls, values: Mapping[Any, Any]) -> Self:
        """From the attributes of a result."""
        return cls(*(np.asarray(values[field.name]).item() for field in fields(cls)))

    @property
    def tractable(self) -> bool:
        return self.spore_size << max(self.growth_rounds, 7) <= _MOST_NUCLEI

    def offspring(self, parents: int) -> Array:
        """From the marked nuclei that found a colony, to those in all of its spores together."""
        return offspring_law(parents * self.spore_size, self.growth, self.growth_rounds)


def genotype_distribution(fungus: Fungus, generations: int, rounded_up: float = 0.5) -> Array:
    """The distribution f of a spore's count, by (generation, count), from the half-and-half start.

    f′ = (1 − p) f T₁ + p (f ∗ f) T₂. It is exact without fusion, and else for a large population.
    Where N_s is odd, the share ``rounded_up`` of the spores starts with the larger half.

    >>> last = genotype_distribution(Fungus(spore_size=20, anastomosis=0.25), 25)[-1]
    >>> print(f"{last[0] + last[-1]:.4f}")
    0.1699
    """
    size, fusing = fungus.spore_size, fungus.anastomosis
    single = fungus.offspring(1)
    fused = fungus.offspring(2) @ sampling_law(2 * size, size)
    rows = [np.bincount([size // 2, size - size // 2], [1 - rounded_up, rounded_up], size + 1)]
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
    split = sampling_law(2 * size, size)
    misses = [(first < nuclei).astype(float)]
    for _ in range(generations):
        miss = misses[-1]
        both_miss = (split * miss * miss[second]).sum(axis=1)
        misses.append((1 - fusing) * single @ miss + fusing * fused @ both_miss)
        misses[-1][0] = 1.0  # the wild type never qualifies; rounding errors here would grow
    return np.clip(1 - np.array(misses)[:, 1], 0, 1)
