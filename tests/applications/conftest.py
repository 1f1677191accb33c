"""Runs a study and concludes from it as the workflow does, but in this process."""

from importlib import import_module

import pytest

from selfreset.config.study import Study
from selfreset.parameters.labels import sweep_labels
from selfreset.parameters.registry import function_of
from selfreset.storage.sweeps import stack_jobs


@pytest.fixture(scope="session")
def run_study():
    def run(model, sweep, replicas=1, **fixed):
        jobs = Study(model=model, fixed=fixed, sweep=sweep, replicas=replicas).jobs({})
        results = [(job.point, function_of(model)(**job.arguments(1), threads=1)) for job in jobs]
        return stack_jobs(results, sweep_labels(jobs[0].point))

    return run


@pytest.fixture(scope="session")
def analyse():
    return lambda name, study: import_module(f"selfreset.analysis.{name}").analyse(study)


@pytest.fixture(scope="session")
def verdicts(analyse):
    """The verdict of each claim of a module, in order, from the studies that it names."""

    def judge(claims, **studies):
        results = {name: analyse(name, study) for name, study in studies.items()}
        module = import_module(f"selfreset.claims.{claims}")
        return [str(claim.verdict) for claim in module.judge(**results)]

    return judge
