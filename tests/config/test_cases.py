import json
import re

import pytest

import selfreset as sr
from selfreset.analysis.study import analyse, summarise
from selfreset.config.model import load_config
from selfreset.config.study import Study
from selfreset.plotting.study import render_study
from selfreset.registry import models
from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.sweeps import split_jobs, stack_jobs

RIVALS = {
    "model": "particles",
    "fixed": {"n": 30, "times": [1, 5]},
    "sweep": {"rho": [4, 8]},
    "cases": {
        "as it is": None,
        "uniform": {"rule": "uniform", "times": [2]},
        "extrinsic": {"scheme": "extrinsic", "n": 10, "replicas": 3},
    },
    "replicas": 2,
}
SEARCHES = {
    "model": "search",
    "fixed": {"n": 5, "rho": 30, "target": 0.2, "runs": 6},
    "cases": {"once": {}, "twice": {"replicas": 2, "runs": 4}},
}


def simulated(block, folder):
    jobs = Study.checked(block).jobs({})
    results = [(j.point, models()[block["model"]].run(**j.arguments(1), threads=1)) for j in jobs]
    study = stack_jobs(results, jobs[0].parameters.sweep_labels(jobs[0].point))
    write_dataset(study, folder / "study.nc")
    return results, read_dataset(folder / "study.nc")


@pytest.mark.parametrize("block", [RIVALS, SEARCHES], ids=["rivals", "searches"])
def test_each_job_comes_back_out_with_its_own_parameters_and_data(block, tmp_path):
    results, study = simulated(block, tmp_path)
    jobs, main = list(split_jobs(study)), models()[block["model"]].observed[0]
    assert len(jobs) == len(results)
    for point, job in jobs:
        (result,) = [result for at, result in results if at == point]
        assert json.loads(job.attrs["parameters"]) == json.loads(result.attrs["parameters"])
        assert job[main].values.tolist() == result[main].values.tolist()


def test_cases_cross_with_the_sweep_and_each_gets_its_own_theory(tmp_path):
    study = simulated(RIVALS, tmp_path)[1]
    assert study["n"].sel(case="extrinsic") == 10
    theory = sr.predict(study, ["variance"])["variance"].sel(rho=8, time=5)
    assert theory.sel(case="as it is") == pytest.approx(1, rel=1e-3)  # 8/ϱ
    assert theory.sel(case="extrinsic") == pytest.approx(0.5, rel=1e-3)  # 2/r
    table = summarise(analyse(study))
    assert list(table)[:3] == ["case", "rho", "time"] and table["variance_error"].count() == 6
    assert render_study(analyse(study), "rivals").axes


def test_a_case_has_the_seed_of_the_same_point_in_a_sweep():
    common = {"model": "particles", "fixed": {"n": 30, "times": [1]}}
    (case,) = Study.checked(common | {"cases": {"any name": {"rho": 8}}}).jobs({})
    (point,) = Study.checked(common | {"sweep": {"rho": [8]}}).jobs({})
    assert case.arguments(1) == point.arguments(1) and case.name == "case=any%20name"


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ({"a": {"alpah": 1}}, "cases.a.alpah: unknown key; did you mean 'alpha'?"),
        ({"a": {"rho": 1}}, "cases.a.rho: is also in this study's sweep"),
        ({"a": {"replicas": 0}}, "cases.a.replicas: must be"),
        ({"a": {"seed": 1}}, "cases.a.seed: belongs at the top"),
        ({"a": {"alpha": -1}}, "cases.a.alpha: must be"),
        ({"a": {"noise": "coloured"}}, "cases.a.correlation_time: is required"),
        ([{"n": 1}], "cases: must give each case a name"),
    ],
)
def test_a_bad_case_is_named(cases, message, root):
    with pytest.raises(sr.InputError, match=re.escape(f"studies.mine.{message}")):
        load_config([root / "config.yaml"], {"studies": {"mine": RIVALS | {"cases": cases}}})
