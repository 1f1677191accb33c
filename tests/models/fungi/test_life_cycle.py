"""`evolve_fungi` and `follow_mutations`: their results, and their agreement with other methods."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import selfreset as sr
from selfreset.bench.numpy_fungi import numpy_fungi
from selfreset.errors import IgnoredKeyword
from selfreset.theory.fungi import Fungus, genotype_distribution

RULES = ["resampling", "doubling", "urn"]
FALSE_ALARM = 1e-4

life_cycles = st.fixed_dictionaries(
    {
        "spore_size": st.integers(1, 12),
        "anastomosis": st.floats(0, 1),
        "growth": st.sampled_from(RULES),
        "growth_rounds": st.integers(0, 16),
        "generations": st.integers(1, 4),
        "seed": st.integers(0, 99),
    }
)


def test_one_population_has_no_replica_dimension():
    one, two = (sr.evolve_fungi(colonies=50, generations=3, seed=1, replicas=r) for r in (1, 2))
    assert one["fixed"].dims == ("generation",)
    assert dict(one["histogram"].sizes) == {"generation": 4, "count": 21}
    xr.testing.assert_equal(two.isel(replica=0, drop=True), one)
    assert not two.isel(replica=1, drop=True).equals(one)


@given(life_cycles, st.integers(1, 9))
def test_the_population_keeps_its_size_and_starts_half_and_half(cycle, colonies):
    histogram = sr.evolve_fungi(colonies=colonies, **cycle)["histogram"]
    assert (histogram.sum("count") == colonies).all()
    assert histogram[0] @ histogram["count"] == colonies * cycle["spore_size"] // 2


def test_without_growth_fusion_only_exchanges_nuclei_across_bursts():
    fungi = sr.evolve_fungi(colonies=150_001, anastomosis=1, growth_rounds=0, generations=2, seed=1)
    assert ((fungi["histogram"] @ fungi["count"]) == 1_500_010).all()
    assert fungi["histogram"].sel(generation=1, count=10) < 50_000


@given(life_cycles)
def test_a_mutation_survives_while_it_is_fixed_and_never_returns(cycle):
    fates = sr.follow_mutations(mutations=30, **cycle)
    assert fates["surviving"][0] == 1
    assert (fates["fixed"] <= fates["surviving"]).all()
    assert (fates["surviving"].diff("generation") <= 0).all()


@pytest.mark.parametrize(
    ("simulate", "size"),
    [
        (sr.evolve_fungi, {"colonies": 500, "replicas": 3}),
        (sr.follow_mutations, {"mutations": 3e4}),
    ],
)
def test_the_seed_decides_the_data_and_the_threads_do_not(simulate, size):
    def run(**options):
        return simulate(spore_size=5, anastomosis=0.3, **size, **options)

    xr.testing.assert_identical(run(seed=1, threads=1), run(seed=1, threads=3))
    assert not run(seed=1).equals(run(seed=2))


@pytest.mark.parametrize("growth", RULES)
def test_numba_numpy_and_the_recursion_agree(growth):
    cycle = {"spore_size": 7, "anastomosis": 0.25, "growth": growth}
    size = {"colonies": 4000, "generations": 6}
    ours = sr.evolve_fungi(**cycle, **size, replicas=24, seed=1)["histogram"].values[:, -1]
    twin = np.array([numpy_fungi(**cycle, **size, seed=seed)[-1] for seed in range(24)])
    assert stats.ttest_ind(ours, twin).pvalue.min() > FALSE_ALARM

    def p_value(histograms, **changes):
        exact = size["colonies"] * genotype_distribution(Fungus(**cycle | changes), 6)[-1]
        return stats.ttest_1samp(histograms, exact[None]).pvalue.min()

    for histograms in (ours, twin):
        assert p_value(histograms) > FALSE_ALARM
        assert p_value(histograms, anastomosis=0.2) < FALSE_ALARM
        assert p_value(histograms, growth=RULES[RULES.index(growth) - 1]) < FALSE_ALARM


@pytest.mark.parametrize(
    ("given_", "named"),
    [
        ({"anastomosis": 25}, "anastomosis"),
        ({"spore_size": 0}, "spore_size"),
        ({"growth": "moran"}, "growth"),
        ({"growth_rounds": 60}, "growth_rounds"),
        ({"generations": 1e15}, "limits"),
    ],
)
@pytest.mark.parametrize("simulate", [sr.evolve_fungi, sr.follow_mutations])
def test_bad_arguments_are_refused_by_name(simulate, given_, named):
    with pytest.raises(sr.InputError, match=named):
        simulate(**given_)


@pytest.mark.parametrize(
    ("run", "given", "key"),
    [
        ("evolve_fungi", {"colonies": 1, "anastomosis": 0.5}, "anastomosis"),
        ("evolve_fungi", {"colonies": 9, "growth": "urn", "growth_rounds": 0}, "growth"),
        ("follow_mutations", {"mutations": 9, "growth": "urn", "growth_rounds": 0}, "growth"),
    ],
)
def test_a_keyword_that_changes_nothing_is_warned_of(run, given, key):
    with pytest.warns(IgnoredKeyword, match=f"^{key} has no effect") as caught:
        getattr(sr, run)(**given)
    assert len(caught) == 1
