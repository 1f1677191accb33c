"""The binomial and hypergeometric samplers, against scipy's laws."""

import numba
import numpy as np
import pytest
from scipy import stats

from selfreset.models.fungi.life_cycle import binomial, hypergeometric

DRAWS = 400_000
FALSE_ALARM = 1e-4


@numba.njit
def binomials(rng, trials, chance):
    return [binomial(rng, trials, chance) for _ in range(DRAWS)]


@numba.njit
def hypergeometrics(rng, marked, total, size):
    return [hypergeometric(rng, marked, total, size) for _ in range(DRAWS)]


def p_value(draws, law):
    """Pearson's test, with each far tail pooled into one class."""
    low, high = int(law.ppf(1e-4)), int(law.isf(1e-4))
    seen = np.bincount(np.clip(draws, low, high) - low, minlength=high - low + 1)
    expected = np.diff([0, *law.cdf(np.arange(low, high)), 1])
    return stats.chisquare(seen, expected * len(draws)).pvalue


@pytest.mark.parametrize(
    ("trials", "chance"),
    [(1, 0.3), (19, 0.5), (20, 0.5), (40, 0.75), (2560, 0.0039), (2560, 0.004), (10**6, 0.9)],
)
def test_binomial_follows_its_law_on_both_sides_of_the_switch(trials, chance):
    draws = binomials(np.random.default_rng(1), trials, chance)
    assert 0 <= min(draws) <= max(draws) <= trials
    assert p_value(draws, stats.binom(trials, chance)) > FALSE_ALARM
    assert p_value(draws, stats.binom(trials, 0.97 * chance)) < FALSE_ALARM


@pytest.mark.parametrize("chance", [0.0, 1.0])
def test_a_certain_trial_is_certain(chance):
    assert set(binomials(np.random.default_rng(1), 50, chance)) == {50 * chance}


@pytest.mark.parametrize(("marked", "total", "size"), [(3, 10, 5), (30, 40, 20), (400, 640, 100)])
def test_hypergeometric_draws_without_replacement(marked, total, size):
    draws = hypergeometrics(np.random.default_rng(1), marked, total, size)
    assert p_value(draws, stats.hypergeom(total, marked, size)) > FALSE_ALARM
    assert p_value(draws, stats.binom(size, marked / total)) < FALSE_ALARM
