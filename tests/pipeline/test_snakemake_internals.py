"""Tries each private use on a toy workflow, so that a new Snakemake fails here, and by name."""

import json
import subprocess
import sys

import pytest

SNAKEFILE = """
import atexit, json
from pathlib import Path
from selfreset.pipeline.snakemake_internals import Run, as_wildcards, before_each_removal, screens

run, seen, job = Run(workflow), {}, ("copy", {"name": "a"})

rule all:
    input: "a.out"

rule copy:
    input: "{name}.in"
    output: "{name}.out"
    params: settings=lambda w: w.name
    shell: "cp {input} {output}"

def check(rule, values):
    seen["check_each_job"] = [rule, values]
    seen["inputs"], seen["outputs"] = run.inputs(*job), run.outputs(*job)
    seen["parameter"] = run.parameter("copy", "settings")(as_wildcards(values))
    seen["is_forced_by_user"] = run.is_forced_by_user(*job)
    run.force(run.outputs(*job))

def adapt():
    run.limit_cores(1)
    run.run_slurm_batches_in_series()
    seen["before_planning"] = True

run.check_each_job(rules, check)
run.before_jobs(lambda jobs: seen.setdefault("before_jobs", list(run.ours_among(jobs))))
run.once_locked(lambda: seen.setdefault("once_locked", any(Path(".snakemake/locks").iterdir())))
before_each_removal(lambda: seen.setdefault("before_each_removal", Path("a.out").read_text()))
run.before_planning(adapt)

onstart:
    for name in vars(Run):
        if isinstance(getattr(Run, name), property) and not name.startswith("_"):
            seen[name] = getattr(run, name)
    seen["jobs_to_run"] = list(run.jobs_to_run())
    seen["waiting_jobs"] = sorted(each.rule.name for each in run.waiting_jobs().values())
    seen["on_disk"], seen["shown"] = run.on_disk("a.in").read_text(), run.shown("a.in")
    seen["screens"] = len(screens())

onsuccess:
    seen["force"] = Path("a.out").read_text()
    Path("seen.json").write_text(json.dumps(seen))
"""
EXPECTED = {
    "config_settings": [[], {"size": 1}, ["size=1"]],
    "targets": ["all"],
    **dict.fromkeys(["is_main", "is_real", "is_local", "before_planning"], True),
    **dict.fromkeys(["is_dry", "is_silent", "is_quiet", "is_verbose", "stops_early"], False),
    **dict.fromkeys(["submits_at_once", "deploys_software", "uses_conda"], False),
    **dict.fromkeys(["has_nothing_to_do", "is_forced_by_user"], False),
    "slots": 1,  # after limit_cores
    "sized_groups": ["short"],
    "check_each_job": ["copy", {"name": "a"}],
    "inputs": ["a.in"],
    "outputs": ["a.out"],
    "parameter": "a",
    "jobs_to_run": [["all", {}], ["copy", {"name": "a"}]],
    "waiting_jobs": ["all", "copy"],
    "once_locked": True,
    "before_jobs": [["copy", {"name": "a"}]],
    "before_each_removal": "old",
    "force": "new",
    "on_disk": "new",
    "shown": "a.in",
    "screens": 1,
}


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    for name, text in {"Snakefile": SNAKEFILE, "a.in": "new", "a.out": "old"}.items():
        (folder / name).write_text(text)
    flags = ["all", "--cores", "2", "--group-components", "short=2", "--config", "size=1"]
    subprocess.run([sys.executable, "-m", "snakemake", *flags], cwd=folder, check=True)
    found = json.loads((folder / "seen.json").read_text())
    return found | {"jobs_to_run": sorted(found["jobs_to_run"])}


@pytest.mark.parametrize("name", EXPECTED)
def test_snakemake_still_does_what_we_rely_on(seen, name):
    assert seen[name] == EXPECTED[name], f"mend {name} in pipeline/snakemake_internals.py"
