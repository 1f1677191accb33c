"""Concludes from a study as the workflow does, but in this process."""

from importlib import import_module

import pytest

from selfreset import catalog


@pytest.fixture(scope="session")
def analyse():
    def run(name, study):
        return import_module(f"selfreset.analysis.{catalog.analyses()[name].module}").analyse(study)

    return run


@pytest.fixture(scope="session")
def verdicts(analyse):
    """The verdict of each claim of a module, in order, from the studies that it names."""

    def judge(claims, **studies):
        results = {name: analyse(name, study) for name, study in studies.items()}
        module = import_module(f"selfreset.claims.{claims}")
        return [str(claim.verdict) for claim in module.judge(**results)]

    return judge
