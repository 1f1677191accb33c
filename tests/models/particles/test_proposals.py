import numpy as np
import pytest
from scipy import stats

from selfreset.models.particles.kernels import kernel_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.proposals import new_block, refill
from selfreset.models.random.lanes import LANES

ALARM = 1e-4


def proposals(n, blocks=1000, **options):
    kernel = kernel_of(ParticleParameters(n=n, rho=1, times=[1], **options))
    block, particles = new_block(np.random.SeedSequence(1), kernel), np.empty((n, 0))
    drawn = {name: [] for name in ("first", "second", "wait", "reach_squared", "normals")}
    for _ in range(blocks):
        refill(block, particles, kernel, 1)
        for name, parts in drawn.items():
            parts.append(block[name].ravel()[:LANES].copy())
    return {name: np.concatenate(parts) for name, parts in drawn.items()}


@pytest.mark.parametrize("n", [2, 3, 7, 40])
def test_every_ordered_pair_is_equally_likely(n):
    drawn = proposals(n)
    counts = np.bincount(drawn["first"] * n + drawn["second"], minlength=n * n).reshape(n, n)
    assert not counts.diagonal().any()
    assert stats.chisquare(counts[~np.eye(n, dtype=bool)]).pvalue > ALARM


@pytest.mark.parametrize("partner", ["first", "second"])
def test_the_choice_is_even_where_32_random_bits_would_not_be(partner):
    n = 3 * 2**29  # scaling 32 bits to this range makes every third index a third rarer
    chosen = proposals(n)[partner]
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
    ],
)
def test_a_reach_exceeds_a_distance_with_probability_k(options, kernel):
    reach = np.sqrt(proposals(10, **options)["reach_squared"])
    assert stats.kstest(kernel(reach), "uniform").pvalue > ALARM
    assert stats.kstest(kernel(reach) ** 1.05, "uniform").pvalue < ALARM


def test_the_parts_of_a_proposal_are_uncorrelated():
    parts = np.array(list(proposals(1000, alpha=1.5).values()))
    ranks = stats.rankdata(np.vstack([parts, np.abs(parts[-1])]), axis=1)
    scores = np.corrcoef(ranks)[np.triu_indices(len(ranks), 1)] * np.sqrt(ranks.shape[1])
    assert np.abs(scores).max() < 4.5
