"""What a user's own edits and flags run again, through Snakemake itself, and what they leave."""

import os
import shutil
import sys
from importlib.util import find_spec

import pytest
import xarray as xr

from selfreset import __version__
from selfreset.sources.hashing import short_hash

MODEL = '''
import numpy as np
import xarray as xr
from pydantic import Field

from faraway import SCALE
from selfreset.parameters.base import Parameters, first_of
from selfreset.registry import Model
from selfreset.runtime.simulation import simulation

from .rule import follow


class Given(Parameters):
    repeat = "replica"
    input_files = ("table",)

    def ignored(self):
        return {"rate": "it is too high"} if self.rate > 50 else {}

    def cautions(self, result):
        if self.rate > 50:
            yield f"only {result.sizes['replica']} replicas"

    rate: float = Field(default=1, description="A rate.")
    table: str
    replicas: int = 1
    first_replica: int = first_of("replica")


@simulation(Given)
def run(given):
    """The last term is one that no fingerprint can see."""
    terms = follow(given.rate) * SCALE + np.loadtxt(given.table) + np.loadtxt("unseen.txt")
    values = np.full(given.replicas, terms)
    return xr.Dataset({"value": ("replica", values)}, {"replica": list(given.repeats)})


MODEL = Model(name="toy", summary="add", parameters=Given, run=run, observed=("value",))
'''
FILES = {
    "lab/__init__.py": "from .model import MODEL\n",
    "lab/model.py": MODEL,
    "lab/rule.py": "def follow(x):\n    return 10 * x\n",
    "lab/drawing.py": "def draw(ax):\n    ax.plot(1)\n",
    "other.py": "import lab.model\nlab.model.SCALE = 1000\n",
    "../elsewhere/faraway.py": "SCALE = 1\n",
    "table.txt": "100\n",
    "unseen.txt": "0\n",
    "config.yaml": "plugins: [lab, other]\n"
    "studies: {sums: {model: toy, fixed: {table: table.txt}, replicas: 4}}\n",
}
JOB = "results/data/jobs/sums/single.nc"
STORAGE = ("--default-storage-provider", "fs", "--default-storage-prefix", "store")


@pytest.fixture(scope="module")
def finished(new_folder):
    lab = new_folder(FILES)
    lab.variables["PYTHONPATH"] = os.pathsep.join(["../elsewhere", *sys.path])
    lab.run(JOB)
    return lab


@pytest.fixture
def lab(finished, tmp_path):
    """A copy, of which Snakemake has no record."""
    copy = shutil.copytree(finished.folder.parent, tmp_path / "copy")
    shutil.rmtree(copy / finished.folder.name / ".snakemake")
    return finished.moved_to(copy / finished.folder.name)


def edit(lab, name, old, new):
    text = (lab.folder / name).read_text()
    assert old in text
    (lab.folder / name).write_text(text.replace(old, new))


def values(lab, file=JOB):
    return xr.load_dataset(lab.folder / file)["value"].values.tolist()


def setting(**changes):
    listed = ", ".join(f"{key}: {value}" for key, value in changes.items())
    return "--config", f"studies={{sums: {{{listed}}}}}"


def on_disk(lab):
    paths = (lab.folder / "results").rglob("*")
    return {path: path.is_file() and path.read_bytes() for path in paths}


def test_words_figures_and_the_spelling_of_a_path_run_nothing_again(lab):
    edit(lab, "lab/model.py", "The last term", "The third term")
    edit(lab, "lab/rule.py", "10 * x", "(10*x)  # tenfold")
    edit(lab, "lab/drawing.py", "ax.plot(1)", "ax.plot(2)")
    edit(lab, "other.py", "1000", "2000")  # a plugin that this job does not need
    (lab.folder / "data").mkdir()
    (lab.folder / "table.txt").rename(lab.folder / "data/table.txt")
    assert lab.planned(JOB, *setting(fixed="{table: ./data/table.txt}")) == {}


def test_helpers_and_input_files_run_it_again_and_a_dry_run_says_so(lab):
    edit(lab, "lab/rule.py", "10 * x", "20 * x")
    edit(lab, "../elsewhere/faraway.py", "1", "2.0")
    edit(lab, "table.txt", "100", "300")
    before = on_disk(lab)
    said = "sums runs again: table, faraway.py and lab/rule.py changed.\n"
    assert said in lab.run(JOB, "--dry-run", "--quiet") and on_disk(lab) == before
    assert said in lab.run(JOB) and values(lab) == [340] * 4


def test_results_of_an_earlier_release_are_announced_first(lab):
    old = xr.load_dataset(lab.folder / JOB)
    old.attrs["made_from"] = old.attrs["made_from"].replace(__version__, "1.3.0")
    old.assign_attrs(fingerprint="selfreset-fingerprint:" + 32 * "0").to_netcdf(lab.folder / JOB)
    console = lab.run(JOB, "--dry-run")
    assert "an earlier release made them" in console and "another outdir" in console


@pytest.mark.parametrize("split", [(), ("job_minutes=1e-12",)])
def test_forcing_a_jobs_file_simulates_it_and_leaves_no_old_replica(lab, split):
    lowered = *setting(replicas=2), *split
    assert "now holds 2 of the 4" in lab.run(JOB, *lowered)
    edit(lab, "unseen.txt", "0", "1")
    lab.run(JOB, "--forcerun", JOB, *lowered)
    assert values(lab) == [111] * 2 and not list(lab.folder.rglob("earlier-*"))


def test_forcing_a_job_discards_its_saved_state(lab):
    (state := lab.folder / JOB.replace(".nc", ".parts/0-3.state")).parent.mkdir()
    state.write_text("a job that opened this would set it aside as damaged")
    lab.run(JOB, "--forcerun", "simulate_sums")
    assert not state.parent.exists()


def test_more_replicas_remember_the_files_that_made_the_first(lab):
    edit(lab, "lab/rule.py", "return 10 * x", "return __import__('lazy').K * x")
    (lab.folder / "lazy.py").write_text("K = 10")
    lab.run(JOB, *setting(replicas=2), "job_minutes=1e-12")  # the joining job never imports it
    edit(lab, "lazy.py", "10", "20")
    assert "lazy.py changed" in lab.run(JOB, *setting(replicas=3)) and values(lab) == [120] * 3


@pytest.mark.parametrize(
    "jobs", [setting(sweep="{rate: [2, 3]}"), (*setting(replicas=2), "job_minutes=1e-12")]
)
def test_a_study_during_which_the_code_is_edited_fails_and_then_runs_again(lab, jobs):
    saving = "Path(__file__).write_text('def follow(x): return 0')\n    return 10 * x"
    edit(lab, "lab/rule.py", "return 10 * x", f"from pathlib import Path\n    {saving}")
    assert "changed while" in lab.run("results/data/sums.nc", *jobs, fails=True)
    lab.run("results/data/sums.nc", *jobs)
    assert (xr.load_dataset(lab.folder / "results/data/sums.nc")["value"] == 100).all()


def test_no_job_sees_what_another_did_to_a_module(lab):
    edit(lab, "lab/rule.py", "return 10 * x", "global K\n    K += 1\n    return K\nK = 0")
    lab.run("results/data/sums.nc", *setting(sweep="{rate: [2, 3]}"))
    assert (xr.load_dataset(lab.folder / "results/data/sums.nc")["value"] == 101).all()


def test_a_study_speaks_once_of_what_it_ignores_and_of_each_whole_result(lab):
    console = lab.run(
        "results/data/sums.nc", *setting(replicas=2, sweep="{rate: [60, 70]}"), "job_minutes=1e-12"
    )
    assert console.count("sums: rate has no effect: it is too high") == 1
    assert console.count("only 2 replicas") == 2 and "only 1 replicas" not in console
    assert "no effect" not in lab.run(
        "results/data/sums.nc", "-n", *setting(sweep="{rate: [2, 80]}")
    )


def test_an_executor_that_logs_no_job_still_runs_them(lab):
    """As the versions 2.6.0 to 2.7.1 of SLURM's plugin do."""
    silent = (
        "from snakemake_interface_executor_plugins.executors.base import AbstractExecutor\n"
        "AbstractExecutor.run_job_pre = lambda self, job: None\n"
        "from snakemake.cli import main; main()"
    )
    (lab.folder / ".snakemake/runs").mkdir(parents=True)
    lab.run(JOB, *setting(replicas=5), command=[sys.executable, "-c", silent, *lab.command[3:]])
    (record,) = lab.folder.glob(".snakemake/runs/*")
    assert len(values(lab)) == 5 and f"{JOB}\n" in record.read_text()


def test_a_job_that_never_starts_is_not_blamed_for_an_older_log(lab):
    (lab.folder / "results/logs/simulate_sums/single.log").write_text("error: long ago")
    cluster = "--executor=cluster-generic", "--cluster-generic-submit-cmd=false", "--jobs=1"
    console = lab.run(JOB, *cluster, *setting(replicas=5), fails=True)
    assert "Error submitting" in console and "long ago" not in console


def test_a_run_that_is_refused_changes_nothing(lab):
    locks = lab.folder / ".snakemake/locks"
    locks.mkdir(parents=True)
    (locks / "0.output.lock").write_text(JOB + "\n")
    kept = lab.folder / JOB.replace(".nc", ".parts")
    kept.mkdir()
    mark = short_hash(xr.load_dataset(lab.folder / JOB).attrs["fingerprint"])
    os.link(lab.folder / JOB, kept / f"earlier-{mark}.nc")  # as while the first run's job is queued
    before = on_disk(lab)
    assert "locked" in lab.run(JOB, *setting(replicas=2), fails=True)
    assert on_disk(lab) == before


def test_a_module_with_a_prefix_keeps_its_replicas(lab, root):
    (lab.folder / "Snakefile").write_text(
        f"module ours:\n    snakefile: {str(root / 'Snakefile')!r}\n    prefix: 'sub'\n"
        "    config: config\n\nuse rule * from ours as ours_*\n"
    )
    shutil.move(lab.folder / "results", lab.folder / "sub/results")
    snakemake = [sys.executable, "-m", "snakemake"]
    lab.run(f"sub/{JOB}", "--configfile", "config.yaml", *setting(replicas=2), command=snakemake)
    (kept,) = lab.folder.glob("sub/**/earlier-*.nc")
    assert len(values(lab, f"sub/{JOB}")) == 2 and len(values(lab, kept)) == 4


@pytest.mark.skipif(
    not (find_spec("snakemake_storage_plugin_fs") and shutil.which("rsync")),
    reason="needs snakemake-storage-plugin-fs and rsync",
)
def test_results_in_a_storage_are_judged_as_those_on_disk_are(lab):
    shutil.copytree(lab.folder / "results", lab.folder / "store/results")
    assert lab.planned(JOB, *STORAGE) == {}
    assert "rate changed" in lab.run(JOB, *STORAGE, *setting(fixed="{rate: 2}"))
    assert values(lab, f"store/{JOB}") == [120] * 4 and values(lab) == [110] * 4
    (record,) = lab.folder.glob(".snakemake/runs/*")
    assert f"{JOB}\n" in record.read_text()
