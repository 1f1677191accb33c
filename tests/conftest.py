import os
from pathlib import Path

import pytest
from hypothesis import settings

from selfreset import registry
from selfreset.config.study import Study
from selfreset.storage.sweeps import stack_jobs

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
# These start and kill Snakemake many times, try it on schedulers and in conda, or run the gallery.
SLOW = {
    ROOT / f"tests/workflow/test_{name}.py"
    for name in (
        *("cluster", "conda", "download_step", "faults", "generic_profile", "long_jobs"),
        *("own_code", "plugin_page", "recipes", "surroundings"),
    )
} | {ROOT / "tests/manual/test_gallery.py", ROOT / "tests/workflow/test_browser.py"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a worker. So do all that use the quick run, which is started first."""
    items.sort(key=lambda item: "quick" not in getattr(item, "fixturenames", ()))
    wanted = os.environ.get("SELFRESET_TEST_ALL") or os.environ.get("SELFRESET_TEST_SLURM")
    for item in items:
        if item.path in SLOW and not wanted:
            item.add_marker(pytest.mark.skip(reason="slow; set SELFRESET_TEST_ALL=1"))
        shared = "quick" in getattr(item, "fixturenames", ())
        item.add_marker(
            pytest.mark.xdist_group(
                "quick" if shared else item.nodeid.partition("::")[0].replace("/", "-")
            )
        )


def _resource(name):
    folder = ROOT / "resources" / name
    if not folder.is_dir() or not any(folder.iterdir()):
        pytest.skip(f"needs real street files in resources/{name}")
    return folder


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def munich_dir():
    return _resource("munich")


@pytest.fixture(scope="session")
def other_cities_dir():
    return _resource("other-cities")


@pytest.fixture(scope="session")
def run_study():
    def run(model, sweep, replicas=1, **fixed):
        jobs = Study(model=model, fixed=fixed, sweep=sweep, replicas=replicas).jobs({})
        results = [
            (job.point, registry.models()[model].run(**job.arguments(1), threads=1)) for job in jobs
        ]
        return stack_jobs(results, jobs[0].parameters.sweep_labels(jobs[0].point))

    return run
