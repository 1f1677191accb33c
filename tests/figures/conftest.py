"""Studies whose numbers follow a given law, so that each estimate has a known answer."""

import json

import numpy as np
import pytest
import xarray as xr

from selfreset import registry
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.plotting.pages import render


def _study(variables, **fixed):
    study = xr.Dataset(variables)
    given = {"n": 200_000, "rho": 21, "times": study["time"].values, **fixed}
    stored = ParticleParameters.checked(given).stored()
    unswept = {key: value for key, value in stored.items() if key not in study.dims}
    return study.assign_attrs(parameters=json.dumps(unswept), dim=stored["dim"])


def _axes(**values):
    return {name: xr.DataArray(list(each), {name: list(each)}) for name, each in values.items()}


@pytest.fixture(scope="session")
def variance_study():
    """``law(time, **swept)`` is the expected variance; each replica scatters about it."""

    def build(law, sweep, end=256, replicas=8, noise=0.002, seed=1, **fixed):
        axes = _axes(time=np.linspace(0, end, 65), **sweep)
        expected, *_ = xr.broadcast(law(**axes), *axes.values())
        variance = expected.expand_dims(replica=np.arange(replicas))
        scatter = np.random.default_rng(seed).normal(1, noise, variance.shape)
        return _study({"variance": variance * scatter}, **fixed)

    return build


@pytest.fixture(scope="session")
def tail_study():
    """``law(distance, time, **swept)`` is the share beyond; shells get Poisson counts."""

    def build(law, sweep, end=400, replicas=3, seed=1, n=200_000, **fixed):
        axes = _axes(time=np.linspace(0, end, 41), distance=np.geomspace(0.2, 80, 121), **sweep)
        shares, *_ = xr.broadcast(law(**axes), *axes.values())
        shares = shares.expand_dims(replica=np.arange(replicas)).transpose(..., "distance")
        shells = np.random.default_rng(seed).poisson(-n * np.diff(shares, append=0))
        tail = shares.copy(data=shells[..., ::-1].cumsum(axis=-1)[..., ::-1])
        histogram = tail.copy(data=shells).rename(distance="bin")
        histogram["bin_width"] = histogram["bin"] * 0.05
        return _study({"tail": tail, "histogram": histogram}, n=n, **fixed)

    return build


@pytest.fixture(scope="session")
def transition_law():
    """Linear growth below ``critical``; then a power of time that turns negative at ``finite``."""

    def build(critical, finite, jump=0):
        def law(time, rho, dim=1, n=None):
            order = (1 - (1 - jump) * rho / (critical * dim)).where(rho < critical * dim, 0)
            power = 0.1 * (finite - rho / dim) / finite + 1e-9
            return 2 * dim * order * time + ((time + 1e-3) ** power - 1e-3**power) / power / 10

        return law

    return build


@pytest.fixture(scope="session")
def by_id():
    return lambda claims: {claim.id: str(claim.verdict) for claim in claims}


@pytest.fixture(scope="session")
def analyse():
    return lambda name, study: registry.analyses()[name].analyse(study)


@pytest.fixture(scope="session")
def verdicts(analyse):
    """The verdicts, in order, of the claims that rest on just these analyses of these studies."""

    def judge(**studies):
        groups = (group for figure in registry.figures().values() for group in figure.claims)
        (group,) = (g for g in groups if {each.name for each in g.analyses} == studies.keys())
        results = [analyse(each.name, studies[each.name]) for each in group.analyses]
        return [str(claim.verdict) for claim in group.judge(*results)]

    return judge


@pytest.fixture
def present(tmp_path):
    """Analyses, tabulates, draws and judges a figure from ``study(name)``: its axes and claims."""

    def run(name, study):
        figure, results = registry.figures()[name], {}
        for analysis in figure.analyses:
            analysis.analyse(study(analysis.name)).to_netcdf(tmp_path / "result.nc")
            results[analysis.name] = stored = xr.load_dataset(tmp_path / "result.nc")
            assert not analysis.tabulate(stored).empty
            assert all(v.attrs["long_name"] and v.attrs["units"] for v in stored.variables.values())
        pages, claims = [render(panel, results, {}) for panel in registry.panels_of(name)], []
        for page in pages:
            page.savefig(tmp_path / "panel.png", dpi=30)
        for group in figure.claims:
            claims += group.judge(*(results[each.name] for each in group.analyses))
        return [page.axes[0] for page in pages], claims

    return run
