"""A container's CPU quota, and the limits that `ulimit` sets."""

import subprocess
import sys
import threading
from functools import partial

import numba
import pytest

import selfreset as sr
from selfreset.pipeline import execution
from selfreset.runtime import parallel
from selfreset.surroundings import lack_of_memory, within_quota

V2 = "30 25 0:26 {} /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw"
V1 = """31 25 0:27 {0} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset
32 25 0:28 {0} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct
33 25 0:29 {0} /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw"""


def v1(quota, folder="."):
    stem = f"cpu,cpuacct/{folder}/cpu.cfs"
    return {f"{stem}_quota_us": quota, f"{stem}_period_us": 100000}


def machine(root, groups, mounts, files):
    named = {f"sys/fs/cgroup/{name}": content for name, content in files.items()}
    for name, content in {
        "proc/self/cgroup": groups,
        "proc/self/mountinfo": mounts,
        **named,
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{content}\n")
    return partial(within_quota, root=root)


@pytest.mark.parametrize(
    ("groups", "mounts", "files", "cores"),
    [
        ("0::/", V2.format("/"), {"cpu.max": "200000 100000"}, 2),
        ("0::/", V2.format("/"), {"cpu.max": "25000 50000"}, 1),
        ("0::/", V2.format("/"), {"cpu.max": "max 100000"}, 64),
        ("0::/", V2.format("/"), {"cpu.max": "9900000 100000"}, 64),
        ("0::/a/b", V2.format("/"), {"a/cpu.max": "250 100", "a/b/cpu.max": "max 100"}, 3),
        ("0::/a", V2.format("/"), {"other/cpu.max": "100 100"}, 64),
        ("3:cpuset:/x\n2:cpu,cpuacct:/docker/1\n0::/", V1.format("/docker/1"), v1(400000), 4),
        ("2:cpu,cpuacct:/job", V1.format("/"), v1(-1) | v1(150000, "job"), 2),
        ("2:cpu,cpuacct:/", V1.format("/"), v1(-1), 64),
        ("nonsense", "", {}, 64),
    ],
)
def test_the_quota_is_found(tmp_path, groups, mounts, files, cores):
    assert machine(tmp_path, groups, mounts, files)(64) == cores


def test_a_machine_without_control_groups_has_no_quota(tmp_path):
    assert within_quota(64, tmp_path) == 64


@pytest.fixture
def one_core(tmp_path):
    return machine(tmp_path, "0::/", V2.format("/"), {"cpu.max": "100000 100000"})


@pytest.mark.parametrize(
    ("flags", "cores"),
    [("--cores all", 1), ("-call", 1), ("--retries 64", 1), ("--cores=64", 64), ("-kc64", 64)],
)
def test_all_cores_means_the_quota_and_a_number_stays(one_core, monkeypatch, flags, cores):
    monkeypatch.setattr(execution, "within_quota", one_core)
    assert execution.usable_cores(64, ["snakemake", *flags.split()]) == cores


@pytest.mark.parametrize(("threads", "alone"), [(None, True), (2, False)])
def test_the_library_keeps_to_the_quota_unless_it_is_told(one_core, monkeypatch, threads, alone):
    monkeypatch.setattr(parallel, "within_quota", one_core)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 64)
    seen = set()
    note = lambda _: seen.add(threading.current_thread())  # noqa: E731
    sr.simulate(n=20000, rho=1, times=[1], replicas=4, threads=threads, progress=note)
    assert (seen == {threading.current_thread()}) == alone


@pytest.mark.skipif(sys.platform != "linux", reason="other systems enforce other limits")
@pytest.mark.parametrize(
    ("limit", "words", "cause"),
    [
        ("-v 400000", "simulate --n 10 --rho 8 --times 1", "ulimit -v allows 390 MiB"),
        ("-v 400000", "reproduce", "ulimit -v allows 390 MiB"),
        ("-v 1000000", "simulate --n 6e7 --rho 8 --times 1", "out of memory: ulimit -v allows"),
        ("-f 4", "simulate --n 10 --rho 8 --times 1", "ulimit -f allows 4 KiB: 'simulate.nc'"),
    ],
)
def test_a_limit_that_is_hit_gives_one_line(tmp_path, limit, words, cause):
    command = ["bash", "-c", f'ulimit {limit}; exec "$0" -m selfreset {words}', sys.executable]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and cause in line and not list(tmp_path.iterdir())


def test_only_a_lack_of_memory_is_called_one():
    wrapped = RuntimeError("in a thread")
    assert not lack_of_memory(wrapped)
    wrapped.__cause__ = MemoryError()
    assert lack_of_memory(wrapped).startswith("out of memory")
