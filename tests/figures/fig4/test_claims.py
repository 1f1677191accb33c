"""The verdicts on Fig. 4 follow the data."""

import numpy as np
import pytest
from scipy.stats import binom

from selfreset.figures.fig4.claims import judge_genotypes

FUSING = {"anastomosis": [0, 0.25]}


@pytest.fixture(scope="module")
def genotypes(run_study):
    def run(anastomosis, **fixed):
        return run_study("fungi", {"anastomosis": anastomosis}, 8, colonies=2000, **fixed)

    return run


@pytest.fixture(scope="module")
def studies(run_study, genotypes):
    rules = {"growth": ["doubling", "urn"], "growth_rounds": [1, 7]}
    return {
        "genotypes": genotypes([0, 0.12, 0.5]),
        "fixation": run_study("fungi", FUSING | {"spore_size": [5, 10]}, 6, colonies=500),
        "growth_rules": run_study("fungi", FUSING | rules, 6, colonies=500),
    }


def mislabelled(study):
    return study.assign_coords(anastomosis=study["anastomosis"].values[::-1]).sortby("anastomosis")


def test_fusion_holds_up_and_the_reverse_does_not(studies, verdicts):
    assert verdicts(**studies) == ["reproduced", "qualitative", "reproduced", "reproduced"]
    reverse = verdicts(**{k: mislabelled(v) for k, v in studies.items()})
    assert reverse == ["differs"] * 4


@pytest.mark.parametrize(
    ("anastomosis", "fixed", "expected"),
    [
        ([0, 0.5], {}, ["reproduced", "inconclusive"]),  # the kindest of the paper's rates alone
        ([0], {"growth": "doubling"}, ["differs", "inconclusive"]),
        ([0], {"generations": 5}, ["inconclusive", "inconclusive"]),
    ],
)
def test_readings_and_settings_matter(studies, genotypes, verdicts, anastomosis, fixed, expected):
    changed = studies | {"genotypes": genotypes(anastomosis, **fixed)}
    assert verdicts(**changed)[:2] == expected


def test_the_exact_curves_belong_to_their_own_points(studies, analyse):
    last = analyse("growth_rules", studies["growth_rules"]).sel(growth_rounds=7).squeeze()
    assert last["fixed_exact"].sel(anastomosis=0).values == pytest.approx([0.608, 0.881], abs=1e-3)
    assert (abs(last["fixed"] - last["fixed_exact"]) < 6 * last["fixed_error"]).all()
    for exact, agrees in ((last["diversity_exact"], True), (last["diversity_exact"] / 0.8, False)):
        assert (abs(last["diversity"] - exact) < 6 * last["diversity_error"]).all() == agrees


def test_mutations(run_study, verdicts, analyse):
    study = run_study("mutations", FUSING | {"spore_size": [5, 10]}, 2, mutations=5000)
    assert verdicts(mutations=study) == ["reproduced"] * 2
    assert verdicts(mutations=mislabelled(study)) == ["differs"] * 2
    last = analyse("mutations", study).isel(generation=-1)
    pooled = (study["fixed_error"].isel(generation=-1) ** 2).sum("replica") ** 0.5 / 2
    assert last["fixed_error"].values == pytest.approx(pooled.values, rel=0.01)


@pytest.mark.parametrize(
    ("peaks", "verdict"),
    [([0.5], "reproduced"), ([0.28], "differs"), ([0.72], "differs"), ([0.25, 0.75], "differs")],
)
def test_only_a_peak_at_one_half_is_localization_there(studies, verdicts, peaks, verdict):
    """The rivals are selection for one genotype, and for either of two mixtures."""
    study = studies["genotypes"].copy(deep=True)
    law = np.mean([binom.pmf(np.arange(21), 20, peak) for peak in peaks], axis=0)
    for rate in (0.12, 0.5):
        last = study["histogram"].loc[{"anastomosis": rate, "generation": 25}]
        last.transpose("replica", "count")[:] = np.random.default_rng(1).multinomial(2000, law, 8)
    found = verdicts(**studies | {"genotypes": study})[1]
    assert found == verdict


def test_fusion_that_does_nothing_reproduces_nothing(run_study, verdicts):
    def inert(model, sweep, **fixed):
        study = run_study(model, {"anastomosis": [0, 1e-9]} | sweep, 4, **fixed)
        return study.assign_coords(anastomosis=[0, 0.25])

    sizes, rules = {"spore_size": [5, 10]}, {"growth": ["doubling", "urn"], "growth_rounds": [1, 3]}
    found = verdicts(
        genotypes=inert("fungi", {}, colonies=500),
        fixation=inert("fungi", sizes, colonies=500),
        growth_rules=inert("fungi", rules, colonies=500),
    )[1:] + verdicts(mutations=inert("mutations", sizes, mutations=2000))
    assert found == ["inconclusive"] * 5


def test_large_spores_are_our_question_and_leave_the_papers_alone(studies, run_study, analyse):
    """A spore that is its whole colony loses nothing by itself, so fusion only adds noise."""
    rules = {"growth": ["doubling", "urn"], "growth_rounds": [0, 1, 3]}
    changed = studies | {"growth_rules": run_study("fungi", FUSING | rules, 6, colonies=500)}
    claims = judge_genotypes(*(analyse(name, study) for name, study in changed.items()))
    robust, large = claims[2:]
    assert (robust.verdict, large.verdict) == ("reproduced", "qualitative")
    assert large.measured == pytest.approx(-0.0242, abs=6 * large.error)
    assert "holds where a spore takes 50%" in large.note
    assert [claim.own_question for claim in claims] == [False, False, False, True]
    assert [claim.calibrated for claim in claims] == [True, False, False, False]


def test_without_fusion_there_is_a_peak_but_no_localization(studies, run_study, verdicts):
    inert = run_study("fungi", {"anastomosis": [0, 1e-9, 2e-9]}, 4, colonies=500)
    passed_off = inert.assign_coords(anastomosis=[0, 0.12, 0.5])
    assert verdicts(**studies | {"genotypes": passed_off})[1] == "differs"


def test_the_findings_on_mutations_are_judged_under_each_growth_rule(run_study, verdicts):
    sweep = {"anastomosis": [0, 0.5], "growth": ["doubling", "urn"], "growth_rounds": [0, 3]}
    study = run_study("mutations", sweep, 1, mutations=3000, spore_size=5)
    assert verdicts(mutation_rules=study) == ["reproduced"]
    assert verdicts(mutation_rules=mislabelled(study)) == ["differs"]
    assert verdicts(mutation_rules=study.isel(growth=[0])) == ["inconclusive"]
