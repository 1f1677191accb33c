"""The verdicts on Fig. 4 follow the data."""

import pytest

FUSING = {"anastomosis": [0, 0.25]}


@pytest.fixture(scope="module")
def genotypes(run_study):
    def run(anastomosis, **fixed):
        return run_study("fungi", {"anastomosis": anastomosis}, 8, colonies=2000, **fixed)

    return run


@pytest.fixture(scope="module")
def studies(run_study, genotypes):
    rules = {"growth": ["doubling", "urn"], "growth_rounds": [7]}
    return {
        "genotypes": genotypes([0, 0.5]),
        "fixation": run_study("fungi", FUSING | {"spore_size": [5, 10]}, 6, colonies=500),
        "growth_rules": run_study("fungi", FUSING | rules, 6, colonies=500),
    }


def mislabelled(study):
    return study.assign_coords(anastomosis=study["anastomosis"].values[::-1]).sortby("anastomosis")


def test_strong_fusion_reproduces_all_and_the_reverse_none(studies, verdicts):
    assert verdicts(**studies) == ["reproduced"] * 3
    assert verdicts(**{k: mislabelled(v) for k, v in studies.items()}) == ["differs"] * 3


@pytest.mark.parametrize(
    ("anastomosis", "fixed", "expected"),
    [
        ([0, 0.25], {"growth": "urn"}, ["reproduced", "qualitative"]),
        ([0], {"growth": "doubling"}, ["differs", "inconclusive"]),
        ([0], {"generations": 5}, ["inconclusive", "inconclusive"]),
    ],
)
def test_readings_and_settings_matter(studies, genotypes, verdicts, anastomosis, fixed, expected):
    changed = studies | {"genotypes": genotypes(anastomosis, **fixed)}
    assert verdicts(**changed)[:2] == expected


def test_the_exact_curves_belong_to_their_own_points(studies, analyse):
    last = analyse("growth_rules", studies["growth_rules"]).squeeze()
    assert last["fixed_exact"].sel(anastomosis=0).values == pytest.approx([0.608, 0.881], abs=1e-3)
    assert (abs(last["fixed"] - last["fixed_exact"]) < 6 * last["fixed_error"]).all()


def test_mutations(run_study, verdicts, analyse):
    study = run_study("mutations", FUSING | {"spore_size": [5, 10]}, 2, mutations=5000)
    assert verdicts(mutations=study) == ["reproduced"] * 2
    assert verdicts(mutations=mislabelled(study)) == ["differs"] * 2
    last = analyse("mutations", study).isel(generation=-1)
    pooled = (study["fixed_error"].isel(generation=-1) ** 2).sum("replica") ** 0.5 / 2
    assert last["fixed_error"].values == pytest.approx(pooled.values, rel=0.01)
