"""The exact results for the fungi, against known values and against one another."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset.theory.fungi import (
    Fungus,
    differing,
    genotype_distribution,
    heterozygosity,
    mutation_reaches,
)

fungi = st.builds(
    Fungus,
    spore_size=st.integers(2, 9),
    anastomosis=st.floats(0, 1),
    growth=st.sampled_from(["resampling", "doubling", "urn"]),
    growth_rounds=st.integers(0, 5),
)


def fixed(fungus):
    return genotype_distribution(fungus, 25)[-1, [0, -1]].sum()


@pytest.mark.parametrize(
    ("size", "shares"),
    [
        (5, [0.9996, 0.8224, 0.6750, 0.4744]),
        (10, [0.9717, 0.6353, 0.4142, 0.1937]),
        (20, [0.7877, 0.3738, 0.1699, 0.0405]),
    ],
)
def test_fixed_shares_at_the_papers_parameters(size, shares):
    found = [fixed(Fungus(size, fusing)) for fusing in (0, 0.12, 0.25, 0.5)]
    assert found == pytest.approx(shares, abs=5e-5)


@pytest.mark.parametrize(("growth", "share"), [("doubling", 0.608), ("urn", 0.881)])
def test_fixed_shares_under_the_other_growth_rules(growth, share):
    assert fixed(Fungus(20, 0, growth)) == pytest.approx(share, abs=5e-4)


@given(fungi, st.sampled_from([1, 2]))
def test_a_life_cycle_conserves_probability_and_favours_no_genotype(fungus, parents):
    law = fungus.offspring(parents)
    counts = np.arange(len(law))
    assert law.sum(axis=1) == pytest.approx(1)
    assert law @ counts == pytest.approx(counts)


@given(fungi)
def test_a_large_population_has_the_heterozygosity_of_the_recursion(fungus):
    limit = genotype_distribution(fungus, 6) @ differing(fungus.spore_size)
    assert heterozygosity(fungus, 100_000, 6) == pytest.approx(limit, abs=1e-4)


def test_long_recursions_keep_their_mass():
    assert genotype_distribution(Fungus(5, 0.9), 2000).sum(axis=1) == pytest.approx(1)


def test_a_critical_lineage_dies_out_like_one_over_time():
    survival = mutation_reaches(Fungus(5, 0.25), 1, 8000)
    assert survival[8000] / survival[4000] == pytest.approx(0.5, abs=0.005)


@given(fungi)
def test_a_mutation_cannot_be_fixed_once_extinct(fungus):
    surviving = mutation_reaches(fungus, 1, 10)
    assert np.all(mutation_reaches(fungus, fungus.spore_size, 10) <= surviving + 1e-12)
    assert np.all(np.diff(surviving) <= 1e-12)
