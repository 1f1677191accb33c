"""The whole config of format 1 still means what it meant."""

from pathlib import Path

import pytest

from selfreset import registry
from selfreset.config.model import load_config

STORED = Path(__file__).parent / "format_v1/config.yaml"


@pytest.mark.parametrize("laid_over_ours", [True, False])
def test_it_loads_and_gives_its_old_jobs(root, laid_over_ours):
    config = load_config([root / "config.yaml"] * laid_over_ours + [STORED])
    assert {each.needs.study for each in registry.analyses().values()} <= config.jobs.keys()
    assert len(config.jobs["growth_rules"]) == 12
    seeds = {job.name: job.arguments(config.seed)["seed"] for job in config.jobs["mutations"]}
    assert seeds["anastomosis=0.25_spore_size=10"] == 1773276233900238  # as stored by that release
