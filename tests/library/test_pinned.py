"""Job names, seeds and samples as version 1.2 made them. The files in `pinned` never change."""

import hashlib
import json
from pathlib import Path

import pytest

import selfreset as sr
from selfreset.config.model import load_config
from selfreset.streets.stand_in import stand_in_city

FOLDER = Path(__file__).with_name("pinned")
CLOUD = {"n": 40, "rho": 9, "times": [0.5, 1], "replicas": 2}
SEARCH = {"n": 20, "rho": 30, "target": 0.4, "runs": 8}
SAMPLES = {
    "paper": ("simulate", CLOUD | {"alpha": 1.5}),
    "plain": ("simulate", CLOUD | {"alpha": 1, "engine": "plain"}),
    "all pairs": ("simulate", CLOUD | {"alpha": 2, "engine": "all-pairs"}),
    "extrinsic": ("simulate", CLOUD | {"scheme": "extrinsic", "drift": 1}),
    "plane": ("simulate", CLOUD | {"dim": 2, "rule": "uniform", "partition_noise": 0.1}),
    "coloured": ("simulate", CLOUD | {"noise": "coloured", "correlation_time": 0.3, "trap": 1}),
    "geometric": ("simulate", CLOUD | {"noise": "geometric", "volatility": 0.5}),
    "mixed": ("simulate", CLOUD | {"extrinsic_rate": 1, "kernel": "cutoff", "start": [-1, 1]}),
    "double well": ("simulate", CLOUD | {"force": [0, 2, 0, -1]}),
    "search": ("first_passage", SEARCH),
    "extrinsic search": ("first_passage", SEARCH | {"scheme": "extrinsic"}),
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
