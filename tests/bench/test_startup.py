from selfreset.bench.startup import tiny_job
from selfreset.storage.netcdf import read_dataset


def test_the_benchmarks_job_runs_with_the_workflows_script(tmp_path):
    tiny_job(tmp_path / "job.nc")
    assert read_dataset(tmp_path / "job.nc")["position"].shape == (1, 200)
