"""The fungi in vectorised NumPy: the rival in the benchmark, and a second opinion in the tests."""

import numpy as np
from numpy.typing import NDArray

from selfreset.models.fungi.parameters import Growth

Counts = NDArray[np.int64]


def numpy_fungi(
    *,
    colonies: int,
    spore_size: int,
    anastomosis: float,
    generations: int,
    seed: int,
    growth: Growth = "resampling",
    growth_rounds: int = 7,
) -> Counts:
    """The ``histogram (generation, count)`` of `evolve_fungi`. Fixed colonies draw no numbers."""
    rng = np.random.Generator(np.random.SFC64(seed))

    def sporulate(marked: Counts, parents: int) -> Counts:
        founders = parents * spore_size
        mixed = (marked > 0) & (marked < founders)
        spores = np.tile(marked // parents, (parents, 1))
        left = _grow(rng, marked[mixed], founders, growth, growth_rounds)
        for made, spore in enumerate(spores):
            nuclei = (founders << growth_rounds) - made * spore_size
            spore[mixed] = drawn = rng.hypergeometric(left, nuclei - left, spore_size)
            left -= drawn
        return spores.ravel()

    spores = (spore_size + np.arange(colonies) % 2) // 2
    histogram = [np.bincount(spores, minlength=spore_size + 1)]
    for _ in range(generations):
        pairs = min(int(anastomosis * colonies / 2 + rng.random()), colonies // 2)
        if pairs:
            rng.shuffle(spores)
        pooled = spores[:pairs] + spores[pairs : 2 * pairs]
        spores = np.concatenate([sporulate(pooled, 2), sporulate(spores[2 * pairs :], 1)])
        histogram.append(np.bincount(spores, minlength=spore_size + 1))
    return np.array(histogram)


def _grow(
    rng: np.random.Generator, marked: Counts, nuclei: int, growth: Growth, rounds: int
) -> Counts:
    if growth == "doubling":
        return marked << rounds
    if growth == "urn":
        return marked + rng.binomial((nuclei << rounds) - nuclei, rng.beta(marked, nuclei - marked))
    for size in nuclei << np.arange(rounds):
        marked = marked + rng.binomial(size, marked / size)
    return marked
