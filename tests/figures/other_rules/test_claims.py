"""Each verdict on the other rules, and a rival on which it fails."""

import pytest

RUN = {"n": 2000, "keep_positions": False}
RULES = {"rule": ["midpoint", "one-sided", "copy"], "rho": [16, 32]}
REPLICAS = 64  # three standard errors then take half of each margin


@pytest.fixture(scope="module")
def studies(run_study):
    fission = {"partition_noise": [0, 0.5], "rho": [64]}
    return {
        "rule_variance": run_study("particles", RULES, REPLICAS, times=[4, 6, 8], **RUN),
        "rule_transition": run_study("particles", RULES, REPLICAS, alpha=2, times=[0, 4, 8], **RUN),
        "fission": run_study("particles", fission, 12, times=[1, 1.5, 2], **RUN),
    }


def test_the_exact_laws_are_reproduced(studies, verdicts):
    variance, transition, _, copying, floor = verdicts(**studies)
    assert {variance, transition, copying, floor} == {"reproduced"}


def test_rules_that_are_not_what_they_are_called_fail(studies, verdicts):
    def behaving_as(study, rules):
        return study.sel(rule=rules).assign_coords(rule=["copy", "midpoint", "one-sided"])

    rivals = {
        "rule_variance": behaving_as(studies["rule_variance"], ["midpoint"] * 3),
        "rule_transition": behaving_as(
            studies["rule_transition"], ["midpoint", "midpoint", "copy"]
        ),
        "fission": studies["fission"]
        .assign_coords(partition_noise=[0.5, 0])
        .sortby("partition_noise"),
    }
    assert verdicts(**rivals) == ["differs"] * 5


def test_equal_variances_at_equal_scaled_density_collapse(studies, verdicts):
    study = studies["rule_transition"].copy(deep=True)
    study["variance"][:] = 1 + 1e-3 * study["variance"] / study["variance"].max()
    assert verdicts(**studies | {"rule_transition": study})[2] == "reproduced"
