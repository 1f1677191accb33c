"""Plants a fault in the source of a copy of the package, and runs studies of the verification."""

import os
import shutil
import subprocess
import sys

import pytest

# Runs the named studies of the shipped config, and prints each check that fails.
VERIFY = """
import sys
from selfreset import registry
from selfreset.config.model import load_config
from selfreset.pipeline.layout import HOME
from selfreset.verification.table import check_study, failing_p_value

config = load_config([HOME / "config.yaml"])
name, *jobs = sys.argv[1:]
for job in config.jobs[name]:
    if job.name in jobs or not jobs:
        result = registry.models()[config.studies[name].model].run(**job.arguments(config.seed))
        for *_, check in check_study(name, result):
            if not check.p_value >= failing_p_value(1000):
                print(f"{job.name}: {check.identity}")
"""


@pytest.fixture
def assert_caught(root, tmp_path):
    """The study passes as shipped, and fails once ``right`` in ``file`` has become ``wrong``.

    ``study`` is its name, and then those of the jobs to run, if not all. Each fault compiles the
    simulation anew. So those that are ``in_ci`` run with SELFRESET_TEST_ALL=1, and the others with
    SELFRESET_TEST_FAULTS=1.
    """

    def failures(folder, study):
        command = [sys.executable, "-W", "ignore", "-c", VERIFY, *study.split()]
        done = subprocess.run(command, cwd=folder / "scripts", capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    def check(file, right, wrong, study, in_ci=False):
        wanted = ["SELFRESET_TEST_FAULTS", *(["SELFRESET_TEST_ALL"] if in_ci else [])]
        if not any(map(os.environ.get, wanted)):
            pytest.skip(f"slow; set {wanted[-1]}=1")
        assert not failures(root, study)
        shutil.copytree(root / "scripts/selfreset", tmp_path / "scripts/selfreset")
        shutil.copy(root / "config.yaml", tmp_path)
        path = tmp_path / "scripts/selfreset/models" / file
        source = path.read_text("utf-8")
        assert source.count(right) == 1, "the code has moved, and the fault must follow it"
        path.write_text(source.replace(right, wrong), "utf-8")
        assert failures(tmp_path, study)

    return check
