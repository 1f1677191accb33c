from importlib import import_module
from pathlib import Path

import pytest
import xarray as xr
from hypothesis import settings

from selfreset import catalog
from selfreset.config.study import Study
from selfreset.figures.render import render_figure
from selfreset.parameters.labels import sweep_labels
from selfreset.parameters.registry import function_of
from selfreset.storage.sweeps import stack_jobs

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a worker. So do all that use the quick run, which is started first."""
    items.sort(key=lambda item: "quick" not in getattr(item, "fixturenames", ()))
    for item in items:
        shared = "quick" in getattr(item, "fixturenames", ())
        item.add_marker(pytest.mark.xdist_group("quick" if shared else item.path.stem))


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
        results = [(job.point, function_of(model)(**job.arguments(1), threads=1)) for job in jobs]
        return stack_jobs(results, sweep_labels(jobs[0].point))

    return run


@pytest.fixture
def present(tmp_path):
    """Analyses, tabulates, draws and judges a figure from ``study(name)``: its page and claims."""

    def run(name, study):
        figure, results = catalog.figures()[name], {}
        for analysis in figure.analyses:
            module = import_module(f"selfreset.analysis.{analysis.module}")
            module.analyse(study(analysis.name)).to_netcdf(tmp_path / "result.nc")
            results[analysis.name] = stored = xr.load_dataset(tmp_path / "result.nc")
            assert not module.summarise(stored).empty
            assert all(v.attrs["long_name"] and v.attrs["units"] for v in stored.variables.values())
        page, claims = render_figure(figure, results, {}), []
        page.savefig(tmp_path / "figure.png", dpi=30)
        for group in figure.claims:
            judge = import_module(f"selfreset.claims.{group.module}").judge
            claims += judge(**{each.name: results[each.name] for each in group.analyses})
        return page, claims

    return run
