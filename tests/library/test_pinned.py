"""Job names and seeds as version 1.2 made them, and the samples that have not changed since."""

import hashlib
import json
from pathlib import Path

import pytest

import selfreset as sr
from selfreset.config.model import load_config
from selfreset.streets.stand_in import stand_in_city

FOLDER = Path(__file__).with_name("pinned")
SAMPLES = {
    "fungi": (
        "evolve_fungi",
        {"colonies": 50, "spore_size": 5, "anastomosis": 0.25, "generations": 4},
    ),
    "mutations": ("follow_mutations", {"spore_size": 5, "anastomosis": 0.25, "generations": 4}),
    "ride": ("ride", {"vehicles": 10, "rides": 20}),
}


def seeds_by_study():
    """A hash of the names, keywords and seeds of each study's jobs."""
    config = load_config([FOLDER / "config.yaml"])
    texts = {
        study: json.dumps({job.name: job.arguments(config.seed) for job in jobs}, sort_keys=True)
        for study, jobs in config.jobs.items()
    }
    return {study: hashlib.sha256(text.encode()).hexdigest()[:16] for study, text in texts.items()}


def sample(name):
    function, keywords = SAMPLES[name]
    streets = {"streets": stand_in_city()} if function == "ride" else {}
    result = getattr(sr, function)(**keywords, **streets, seed=7)
    return {key: float((data.astype(float) ** 2).sum()) for key, data in result.items()}


@pytest.fixture(scope="module")
def pinned():
    return json.loads((FOLDER / "values.json").read_text())


def test_a_released_config_gives_the_same_jobs_and_seeds(pinned):
    assert pinned["seeds"].items() <= seeds_by_study().items()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_seed_gives_the_same_sample(pinned, name):
    expected, found = pinned["samples"][name], sample(name)
    # Another kind of CPU may round differently.
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-7)
