"""Faults of other kinds than a wrong rate, each planted in the source of a copy of the package.

Each compiles the simulation anew, so they take ten minutes, and run with SELFRESET_TEST_FAULTS=1.
"""

import os
import shutil
import subprocess
import sys

import pytest

TUNED, SAMPLING = "particles/engines/tuned", "particles/sampling"
# The file under models/, the right code, and the wrong code.
FAULTS = {
    "tail distances 3 % too large": (
        f"{SAMPLING}/observables.py",
        "distance = np.sqrt(",
        "distance = 1.03 * np.sqrt(",
    ),
    "pairs with K < 1/1024 reset 5 % too rarely": (
        f"{TUNED}/proposals.py",
        "return u < kernel_at(kernel, squared)",
        "return u < kernel_at(kernel, squared) * (0.95 if level == LEVELS - 1 else 1)",
    ),
    "one normal number for the partition noise of all axes": (
        f"{TUNED}/events.py",
        "block.partition_normals[axis, k]",
        "block.partition_normals[0, k]",
    ),
    "the searcher is always first in a rule": (
        f"{SAMPLING}/rules.py",
        "if rng.random() < 0.5:",
        "if rng.random() < 0.0:",
    ),
    "the last particle is never the first partner": (
        f"{TUNED}/proposals.py",
        "first = below(n, ",
        "first = below(np.uint32(n - 1), ",
    ),
    "the kernel ignores the third axis": (
        f"{TUNED}/events.py",
        "squared += (there - here) ** 2",
        "squared += (there - here) ** 2 * (axis == 1)",
    ),
    "the waits between proposals are all equal": (
        f"{TUNED}/proposals.py",
        "block.wait[k] = -log(uniform(wait))",
        "block.wait[k] = 1.0",
    ),
    "partition noise pushes both partners the same way": (
        f"{TUNED}/events.py",
        "multiply_add(-rule.noise, normal, other)",
        "multiply_add(rule.noise, normal, other)",
    ),
    "the variance is divided by N": (
        f"{SAMPLING}/observables.py",
        "second / (n - 1)",
        "second / n",
    ),
    "a box wraps round like a ring": (
        f"{SAMPLING}/space.py",
        "if space.kind == RING:\n        return x",
        "if space.kind != OPEN:\n        return x",
    ),
    "a ring measures distances straight across its seam": (
        f"{SAMPLING}/space.py",
        "confined(end - start, space) if space.kind == RING else end - start",
        "end - start",
    ),
    "gamma waits have the right mean and twice the shape": (
        f"{SAMPLING}/clocks.py",
        "rng.standard_gamma(shape) / shape",
        "rng.standard_gamma(2 * shape) / (2 * shape)",
    ),
    "a vehicle is more likely to pick a partner in the west": (
        "trips/rides.py",
        "int(uniform(stream) * (rules.vehicles - 1))",
        "int(uniform(stream) ** 1.2 * (rules.vehicles - 1))",
    ),
    "the last trip of the file is never requested": (
        "trips/rides.py",
        "np.uint64(len(ends))",
        "np.uint64(len(ends) - 1)",
    ),
}
# These move the results of the small fleet that can be solved by too little.
MISSED = {name for name, (file, *_) in FAULTS.items() if file.startswith("trips")}

# Runs the shipped verification studies of these models, and names the first check that fails.
VERIFY = """
import sys
from selfreset import registry
from selfreset.config.model import load_config
from selfreset.pipeline.layout import HOME
from selfreset.verification.table import check_study, failing_p_value

config = load_config([HOME / "config.yaml"])
for name, study in config.studies.items():
    if name.startswith("verify_") and study.model in sys.argv[1:]:
        for job in config.jobs[name]:
            result = registry.models()[study.model].run(**job.arguments(config.seed))
            for *_, check in check_study(name, result):
                if not check.p_value >= failing_p_value(500):
                    sys.exit(f"caught by {name}, {job.name}: {check.identity}")
"""


@pytest.mark.parametrize("fault", FAULTS)
def test_the_right_code_is_still_there(root, fault):
    file, right, _ = FAULTS[fault]
    assert (root / "scripts/selfreset/models" / file).read_text("utf-8").count(right) == 1


@pytest.mark.skipif(not os.environ.get("SELFRESET_TEST_FAULTS"), reason="set SELFRESET_TEST_FAULTS")
@pytest.mark.parametrize("fault", [None, *FAULTS])
def test_the_verification_catches(root, tmp_path, fault):
    shutil.copytree(root / "scripts/selfreset", tmp_path / "scripts/selfreset")
    shutil.copy(root / "config.yaml", tmp_path)
    models = ["particles", "search", "trips"]
    if fault:
        file, right, wrong = FAULTS[fault]
        path = tmp_path / "scripts/selfreset/models" / file
        path.write_text(path.read_text("utf-8").replace(right, wrong), "utf-8")
        models = ["trips"] if file.startswith("trips") else models
    command = [sys.executable, "-W", "ignore", "-c", VERIFY, *models]
    done = subprocess.run(command, cwd=tmp_path / "scripts", capture_output=True, text=True)
    print(done.stderr)
    is_caught = "caught by" in done.stderr
    assert (is_caught, done.returncode) == (bool(fault) and fault not in MISSED, is_caught)
