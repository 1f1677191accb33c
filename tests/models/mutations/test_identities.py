"""New mutations against their exact branching process."""

import pytest

import selfreset as sr
from selfreset.models.mutations import identities as mutations

PASSES, FAILS = 1e-3, 1e-6
SMALL = {"spore_size": 5, "generations": 8, "seed": 1}


def least_p_value(module, job, **claimed):
    return min(check.p_value for check in module.checks(job.assign_attrs(claimed)))


@pytest.mark.parametrize("growth", ["resampling", "doubling", "urn"])
@pytest.mark.parametrize("fusing", [0, 0.25, 1])
def test_mutations_follow_the_branching_process(growth, fusing):
    job = sr.follow_mutations(mutations=50_000, anastomosis=fusing, growth=growth, **SMALL)
    assert least_p_value(mutations, job) > PASSES
    assert least_p_value(mutations, job, anastomosis=fusing / 2 or 0.1) < FAILS
