"""What a user's shell, settings and options hold neither breaks nor changes a result."""

import contextlib
import os
import pty
import shutil
import subprocess
import sys
import termios
from dataclasses import replace

import pandas as pd
import pytest

from selfreset.caches import cache_folders

TINY = "studies: {tiny: {model: particles, fixed: {n: 2000, rho: 8, times: [1]}}}"
NO_LOCKS = """#include <errno.h>
int flock(int file, int how) { errno = ENOLCK; return -1; }"""


@pytest.fixture(scope="module")
def project(new_checkout):
    project = new_checkout(TINY)
    project.console = project.run("tiny", "--printshellcmds")
    return project


@pytest.fixture(scope="module")
def without_locks(tmp_path_factory):
    """The environment in which flock fails, as it does on some network file systems."""
    if not shutil.which("cc") or sys.platform != "linux":
        pytest.skip("needs Linux and a C compiler")
    library = tmp_path_factory.mktemp("locks") / "no_locks.so"
    subprocess.run(
        ["cc", "-shared", "-xc", "-o", library, "-"], input=NO_LOCKS.encode(), check=True
    )
    return {"LD_PRELOAD": str(library)}


def test_awkward_surroundings_give_the_same_picture(project, without_locks, tmp_path):
    (tmp_path / "matplotlibrc").write_text(
        "text.usetex: True\nlines.marker: x\nsavefig.bbox: tight"
    )
    (tmp_path / "home").touch()  # nothing can be made below a file, even by root
    variables = without_locks | {
        "MATPLOTLIBRC": str(tmp_path / "matplotlibrc"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "PYTHONIOENCODING": "latin-1",
        "NUMBA_DISABLE_JIT": "1",
        "NUMBA_CACHE_DIR": str(next(cache_folders()).parent),
        "HOME": str(tmp_path / "home"),
        "XDG_CACHE_HOME": "",
    }
    options = "tiny", "--config", "outdir=2024_01", "--config", "limits={events: 1e13}"
    replace(project, variables=variables).run(*options, command=project.selfreset("resume"))
    pictures = [
        project.folder / f"{out}/figures/studies/tiny.png" for out in ("results", "2024_01")
    ]
    assert pictures[0].read_bytes() == pictures[1].read_bytes()


def test_the_library_writes_and_reads_without_locks(project, without_locks):
    code = """
import os, sys
os.environ.pop("HDF5_USE_FILE_LOCKING", None)
sys.path.insert(0, "scripts")
import xarray
from selfreset.storage.netcdf import read_dataset, write_dataset
result = read_dataset("results/data/tiny.nc")
write_dataset(result, "copy.nc")
assert read_dataset("copy.nc").identical(result)
xarray.load_dataset("copy.nc")
"""
    alone = replace(project, variables=without_locks, options=())
    assert "line 10" in alone.run(command=[sys.executable, "-c", code], fails=True)


def test_a_printed_command_runs_by_hand(project):
    command = next(line for line in project.console.splitlines() if "/simulate.py" in line)
    job = project.folder / "results/data/jobs/tiny/single.nc"
    job.unlink()
    subprocess.run(
        ["bash", "-c", command.removeprefix("Shell command: ")], cwd=project.folder, check=True
    )
    assert job.exists() and "simulate_tiny" not in project.planned("tiny")


def test_plain_snakemake_drops_no_option_without_a_word(project):
    console = project.run("tiny", "--config", "seed=2", "-C", "outdir=results", fails=True)
    assert "put all values after one" in console


def test_new_parameters_count_however_outdir_is_spelt(project):
    shutil.rmtree(project.folder / ".snakemake")
    denser = "studies={tiny: {fixed: {rho: 80}}}"
    project.run("tiny", "--config", f"outdir={project.folder}/results", denser)
    (row,) = pd.read_csv(project.folder / "results/tables/studies/tiny.csv").itertuples()
    assert abs(row.variance - 8 / 80) < 4 * row.variance_error


def test_a_table_that_has_lost_its_data_does_not_pass_for_current(project):
    shutil.rmtree(project.folder / "results/data")
    shutil.rmtree(project.folder / "results/figures")
    assert project.planned("results/tables/studies/tiny.csv")["simulate_tiny"] == 1


def test_a_terminal_gets_one_bar_in_place_of_the_jobs(project):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    command = project.selfreset("reproduce")
    with project.start(
        "bar/data/tiny.nc", "--config", "outdir=bar", command=command, stdout=theirs
    ):
        os.close(theirs)
        screen = b""
        with contextlib.suppress(OSError):  # Linux ends a terminal with an error
            while chunk := os.read(ours, 4096):
                screen += chunk
    assert b"100%|" in screen and b" left" in screen and b"localrule" not in screen


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "a target goes before this flag"),
        ("seed: 2".encode("utf-16"), "only UTF-8"),
        (b"seed: 2\nstudies: [", "line 2"),
        (b"seed: 2024-13-45", "month must be"),
    ],
)
def test_plain_snakemake_answers_a_mistaken_config_file_in_a_line(project, content, words):
    if content:
        (project.folder / "mistake.yaml").write_bytes(content)
    given = "--configfile", "overlay.yaml", "mistake.yaml" if content else "fig2"
    *before, line = replace(project, options=given).run("-n", fails=True).splitlines()
    assert given[-1] in line and words in line and len(before) == 1


def test_selfreset_takes_config_files_that_snakemake_cannot_read(project):
    (project.folder / "wide.yaml").write_text("outdir: données", "utf-16")
    (project.folder / "empty.yaml").write_text("# nothing yet")
    files = "--configfile", "wide.yaml", "empty.yaml"
    console = project.run("tiny", "-n", *files, command=project.selfreset("reproduce"))
    assert "données/data/tiny.nc" in console
