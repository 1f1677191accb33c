"""Fleets on the stand-in city."""

from itertools import product

import pytest

import selfreset as sr
from selfreset.parameters.city import City
from selfreset.storage.sweeps import stack_jobs
from selfreset.streets.network import Streets
from selfreset.streets.prepare import prepare_city


@pytest.fixture(scope="session")
def stand_in(tmp_path_factory):
    missing = tmp_path_factory.mktemp("city") / "absent.graphml"
    return prepare_city(City(place="$Munich$", network=str(missing)))


@pytest.fixture(scope="session")
def run_fleets(stand_in):
    """What the workflow would aggregate, on the stand-in city."""
    streets = Streets.from_dataset(stand_in)

    def run(sweep, **fixed):
        points = [dict(zip(sweep, values, strict=True)) for values in product(*sweep.values())]
        jobs = [(p, sr.ride(streets=streets, seed=n, **fixed | p)) for n, p in enumerate(points)]
        return stack_jobs(jobs, {name: {} for name in sweep})

    return run
