"""What a user's own edits and flags run again, through Snakemake itself, and what they leave."""

import os
import shutil
import sys
from importlib.util import find_spec

import pytest
import xarray as xr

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
    "lab/rule.py": "def follow(x):\n    return 10 * x\n\ndef draw(ax):\n    ax.plot(1)\n",
    "../elsewhere/faraway.py": "SCALE = 1\n",
    "table.txt": "100\n",
    "unseen.txt": "0\n",
    "config.yaml": "plugins: [lab]\n"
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
    edit(lab, "lab/model.py", "A rate.", "The rate.")
    edit(lab, "lab/rule.py", "10 * x", "(10*x)  # tenfold")
    edit(lab, "lab/rule.py", "ax.plot(1)", "ax.plot(2)")
    (lab.folder / "data").mkdir()
    (lab.folder / "table.txt").rename(lab.folder / "data/table.txt")
    assert lab.planned(JOB, *setting(fixed="{table: ./data/table.txt}")) == {}


def test_helpers_and_input_files_run_it_again_and_a_dry_run_says_so(lab):
    edit(lab, "lab/rule.py", "10 * x", "20 * x")
    edit(lab, "../elsewhere/faraway.py", "1", "2.0")
    edit(lab, "table.txt", "100", "300")
    before = on_disk(lab)
    said = "sums runs again: table, the code of faraway and the code of lab.rule changed.\n"
    assert said in lab.run(JOB, "--dry-run", "--quiet") and on_disk(lab) == before
    assert said in lab.run(JOB) and values(lab) == [340] * 4


def test_results_of_an_earlier_release_are_announced_first(lab):
    old = xr.load_dataset(lab.folder / JOB)
    del old.attrs["made_from"]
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


def test_a_run_that_is_refused_changes_nothing(lab):
    locks = lab.folder / ".snakemake/locks"
    locks.mkdir(parents=True)
    (locks / "0.output.lock").write_text(JOB + "\n")
    kept = lab.folder / JOB.replace(".nc", ".parts")
    kept.mkdir()
    mark = xr.load_dataset(lab.folder / JOB).attrs["fingerprint"][-12:]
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
