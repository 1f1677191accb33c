import numba
import numpy as np
import pytest
from scipy import stats

from selfreset.models.particles.fast.proposals import if_accepted, refill
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.kernel.compiled import LEVELS, kernel_of
from selfreset.models.particles.randomness import new_randomness
from selfreset.runtime.random.lanes import LANES

ALARM = 1e-4
PARTS = ("first", "second", "wait", "level", "half_squared_radius", "turn")


def block_for(**options):
    kernel = kernel_of(ParticleParameters(n=2, rho=1, times=[1], **options))
    return new_randomness(np.random.SeedSequence(1))[0], kernel


@numba.njit
def fill(block, n):
    refill(block, n, 1)


def proposals(n, blocks=2000):
    """With one column, a particle's place in memory is its number."""
    block = block_for()[0]
    drawn = {name: [] for name in PARTS}
    for _ in range(blocks):
        fill(block, n)
        for name, parts in drawn.items():
            parts.append(block[name].ravel()[:LANES].astype(float))
    return {name: np.concatenate(parts) for name, parts in drawn.items()}


@numba.njit
def count_accepted(block, kernel, squared, blocks):
    count = 0.0
    for _ in range(blocks):
        refill(block, 2, 2)
        for k in range(LANES):
            count += if_accepted(1.0, block, k, squared, kernel)
    return int(count)


@pytest.mark.parametrize("n", [2, 3, 7, 40])
def test_every_ordered_pair_is_equally_likely(n):
    drawn = proposals(n)
    pairs = (drawn["first"] * n + drawn["second"]).astype(int)
    counts = np.bincount(pairs, minlength=n * n).reshape(n, n)
    assert not counts.diagonal().any()
    assert stats.chisquare(counts[~np.eye(n, dtype=bool)]).pvalue > ALARM


@pytest.mark.parametrize("partner", ["first", "second"])
def test_the_choice_is_even_where_32_random_bits_would_not_be(partner):
    n = 3 * 2**29  # scaling 32 bits to this range makes every third index a third rarer
    chosen = proposals(n)[partner].astype(int)
    coarse = np.random.default_rng(1).integers(2**32, size=chosen.size) * n >> 32
    assert chosen.max() < n
    assert stats.kstest(chosen / n, "uniform").pvalue > ALARM
    assert stats.chisquare(np.bincount(chosen % 3)).pvalue > ALARM
    assert stats.chisquare(np.bincount(coarse % 3)).pvalue < ALARM


@pytest.mark.parametrize(
    ("options", "kernel"),
    [
        *(({"alpha": a}, lambda d, a=a: 1 / (1 + d**a)) for a in (0.1, 1.5, 2, 30)),
        ({"kernel": "exponential"}, lambda d: np.exp(-d)),
        ({"kernel": "gaussian"}, lambda d: np.exp(-d * d)),
        ({"kernel": lambda d: (1 + d) ** -3}, lambda d: (1 + d) ** -3),
        ({"kernel": lambda d: 0.75 if d < 1 else 0.25}, lambda d: 0.75 if d < 1 else 0.25),
    ],
)
@pytest.mark.parametrize("distance", [0.01, 0.9, 1.1, 3.0])
def test_a_pair_is_accepted_with_probability_k(options, kernel, distance):
    blocks = 16_000
    count = count_accepted(*block_for(**options), distance**2, blocks)
    assert stats.binomtest(count, blocks * LANES, kernel(distance)).pvalue > ALARM


@pytest.mark.parametrize("levels", [0.3, 1.5, LEVELS - 0.3])
def test_acceptance_is_finer_than_the_table_of_levels(levels):
    chance, blocks = levels / LEVELS, 16_000
    count = count_accepted(*block_for(alpha=2), 1 / chance - 1, blocks)
    assert stats.binomtest(count, blocks * LANES, chance).pvalue > ALARM
    for rounded in (np.floor(levels), np.ceil(levels)):
        assert stats.binomtest(count, blocks * LANES, rounded / LEVELS).pvalue < ALARM


def test_the_parts_of_a_proposal_are_uncorrelated():
    parts = np.array(list(proposals(1000).values()))
    ranks = stats.rankdata(np.vstack([parts, np.abs(parts[-1] - 0.5)]), axis=1)
    scores = np.corrcoef(ranks)[np.triu_indices(len(ranks), 1)] * np.sqrt(ranks.shape[1])
    assert np.abs(scores).max() < 4.5
