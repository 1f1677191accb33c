"""The identities of a search pass the engine and catch a fault."""

import json

import numpy as np
import pytest

import selfreset as sr
from selfreset.models.search import identities as search

ALARM = 1e-6


def p_values(module, job):
    """Of the statistical checks."""
    return {
        check.identity: check.p_value
        for check in module.checks(job)
        if not check.identity.startswith("largest gap")
    }


def claiming(job, **claimed):
    return job.assign_attrs(parameters=json.dumps(json.loads(job.parameters) | claimed))


@pytest.mark.parametrize("scheme", ["extrinsic", "free"])
def test_search_passes_and_fails_with_a_wrong_diffusion_constant(scheme):
    job = sr.first_passage(n=200, rho=32, target=0.4, runs=50_000, scheme=scheme, seed=4)
    found = p_values(search, job)
    assert len(found) == 4 and min(found.values()) > 1e-3
    # Scaling D by a factor is scaling the target by its inverse root.
    assert min(p_values(search, claiming(job, target=0.4 / np.sqrt(1.1))).values()) < ALARM


def test_search_catches_a_halved_rate():
    job = sr.first_passage(n=200, rho=16, target=0.4, runs=50_000, scheme="extrinsic", seed=5)
    assert min(p_values(search, claiming(job, rho=32)).values()) < ALARM


@pytest.mark.parametrize(
    ("options", "claimed"),
    [
        ({"n": 2, "alpha": 1.5}, {"drift": 0.3}),
        ({"drift": -0.5, "searchers": 2}, {"searchers": 1}),
        ({"extrinsic_rate": 3, "rho": 8}, {"extrinsic_rate": 0}),
    ],
)
def test_a_small_group_passes_and_fails_as_another(options, claimed):
    given = {"n": 3, "rho": 16, "target": 1, "time_cap": 0.5, "runs": 50_000, "seed": 6} | options
    job = sr.first_passage(**given)
    name = f"share of groups of {given['n']} still searching at the cap"
    assert min(p_values(search, job).values()) > 1e-3
    assert p_values(search, claiming(job, **claimed))[name] < ALARM


def test_a_few_cooperative_searches_are_not_checked():
    assert not p_values(search, sr.first_passage(n=5, rho=16, target=0.4, runs=10, seed=6))
