"""The cache of compiled code, tried on toy modules in a copy of the package, in fresh processes."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from selfreset.runtime.locks import lock
from selfreset.sources.ours import PACKAGE

SOURCES = {
    "__init__": "",
    "constants": "STEP = 1\n",
    "part_a": "",
    "callee": """
from selfreset.runtime.jit import inlined
from selfreset.toy.constants import STEP
LOADS = ("part_*.py",)
@inlined
def step(x):
    return x + STEP
""",
    "caller": """
import numpy as np
from selfreset.runtime.jit import compiled
from selfreset.toy.callee import (
    step,
)
@compiled
def twice(x):
    made = np.empty(2)
    made[1] = step(step(x))
    return made
""",
    "other": """
from selfreset.runtime.jit import compiled
@compiled
def double(x):
    return 2 * x
""",
}
JOB = """
import json, sys
from selfreset.toy.caller import twice
from selfreset.toy.other import double
print(json.dumps({
    "values": [twice(0)[1].item(), double({argument})],
    "compiled": [f.__name__ for f in (twice, double) if f.stats.cache_misses],
    "compiler_loaded": "numba.np.arraymath" in sys.modules,
}))
"""


class Toy:
    def __init__(self, folder):
        self.folder, self.package, self.cache = folder, folder / "selfreset/toy", folder / "cache"

    def start(self, argument=4, stderr=None, **variables):
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join([str(self.folder), *sys.path]),
            "NUMBA_CACHE_DIR": str(self.cache),
            "TMPDIR": str(self.folder),
        }
        command = [sys.executable, "-B", "-c", JOB.replace("{argument}", repr(argument))]
        environment |= variables
        return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=stderr)

    def run(self, argument=4, **variables):
        return json.loads(self.start(argument, **variables).communicate()[0])


@pytest.fixture(scope="module")
def raced(tmp_path_factory):
    """A cache that cold jobs filled all at once, for two signatures, and what they printed."""
    toy = Toy(tmp_path_factory.mktemp("raced"))
    shutil.copytree(PACKAGE, toy.package.parent, ignore=shutil.ignore_patterns("figures", "models"))
    toy.package.mkdir()
    for name, source in SOURCES.items():
        (toy.package / f"{name}.py").write_text(source)
    jobs = [toy.start(argument) for argument in (4, 0.25, 4)]
    return toy, [json.loads(job.communicate()[0]) for job in jobs]


@pytest.fixture
def toy(raced, tmp_path):
    return Toy(shutil.copytree(raced[0].folder, tmp_path / "moved"))


def test_cold_jobs_at_once_agree_and_write_nothing_into_the_package(raced):
    toy, results = raced
    assert [result["values"] for result in results] == [[2, 8], [2, 0.5], [2, 8]]
    assert sorted(path.stem for path in toy.package.iterdir()) == sorted(SOURCES)
    assert len(list((toy.cache / "selfreset").glob("*.toy.*"))) == 3


def test_cold_jobs_at_once_compile_each_function_once(raced):
    compiled = sorted(name for result in raced[1] for name in result["compiled"])
    assert compiled == ["double", "double", "twice"]  # for an integer and for a float


def test_a_job_does_not_wait_for_ever_for_a_lock(tmp_path):
    with lock([tmp_path], "a.lock") as first, lock([tmp_path], "a.lock", patience=0.1) as second:
        assert first and not second
    with lock([tmp_path], "a.lock", patience=0) as third:
        assert third
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("argument", [4, 0.25])
def test_a_warm_job_compiles_nothing(toy, argument):
    warm = {"values": [2, 2 * argument], "compiled": [], "compiler_loaded": False}
    assert toy.run(argument) == warm


def test_an_edit_two_files_away_recompiles_its_users_only(toy):
    (toy.package / "constants.py").write_text("STEP = 5\n")
    result = toy.run()
    assert (result["values"], result["compiled"]) == ([10, 8], ["twice"])


@pytest.mark.parametrize("name", ["part_a.py", "part_new.py"])
def test_a_file_that_a_module_finds_by_itself_counts_as_imported(toy, name):
    (toy.package / name).write_text("SPEED = 5\n")
    assert toy.run()["compiled"] == ["twice"]


def test_only_a_terminal_is_told_why_it_waits_and_only_once(toy):
    def said(argument):
        reader, terminal = os.openpty()
        toy.start(argument, stderr=terminal, NUMBA_CPU_NAME="generic").communicate()
        os.write(terminal, b"end")
        text = os.read(reader, 9999).decode()
        os.close(reader), os.close(terminal)
        return text

    assert said(4).count("Compiling") == 1 and said(4) == "end"
    assert toy.start(True, stderr=subprocess.PIPE).communicate()[1] == b""


def test_a_users_code_is_never_kept(tmp_path):
    script = "from selfreset.runtime.jit import compiled\nprint(compiled(lambda x: 2 * x)(1))"
    (tmp_path / "lab.py").write_text(script)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-Bc", "import lab"]
    assert subprocess.check_output(command, cwd=tmp_path, env=environment) == b"2\n"
    assert [path.name for path in tmp_path.rglob("*lab*")] == ["lab.py"]


def test_each_cpu_has_its_own_code(toy):
    assert toy.run(NUMBA_CPU_NAME="generic")["compiled"] == ["twice", "double"]
    assert toy.run()["compiled"] == []


def test_a_truncated_file_is_compiled_again(toy):
    (damaged,) = (toy.cache / "selfreset").glob("*twice*")
    damaged.write_bytes(damaged.read_bytes()[:-100])
    result = toy.run()
    assert (result["values"], result["compiled"]) == ([2, 8], ["twice"])


def test_an_unwritable_cache_falls_back_to_a_private_folder(toy):
    blocked = str(toy.package / "other.py" / "cache")  # below a file, so not even root can write
    assert toy.run(NUMBA_CACHE_DIR=blocked)["values"] == [2, 8]
    assert toy.run(NUMBA_CACHE_DIR=blocked)["compiled"] == []
    (private,) = toy.folder.glob("selfreset-cache-*")
    private.chmod(0o777)  # anyone could have put code here, so it is neither read nor written
    result = toy.run(NUMBA_CACHE_DIR=blocked)
    assert (result["values"], result["compiled"]) == ([2, 8], ["twice", "double"])
