"""Projects that the tests drive through Snakemake itself, in paths with spaces and accents."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

import pytest
import xarray as xr

OFFLINE = "cities: {munich: {download: false}}\n"
SHIPPED = ("Snakefile", "config.yaml", "workflow", "profiles", "scripts", "envs", "docs")


@dataclass
class Project:
    folder: Path
    package: Path
    command: list
    options: tuple = ()
    variables: dict = field(default_factory=dict)

    def moved_to(self, folder):
        return replace(self, folder=folder)

    def selfreset(self, *words):
        """The command of this copy, rather than the installed one."""
        start = (
            "import sys; sys.path.insert(0, 'scripts'); import selfreset.cli.main as m; m.main()"
        )
        return [sys.executable, "-c", start, *words]

    @property
    def environment(self):
        hidden = ("PYTHONPATH", "PYTEST_CURRENT_TEST", "SNAKEMAKE_PROFILE")
        return {
            key: value for key, value in os.environ.items() if key not in hidden
        } | self.variables

    def start(self, *arguments, command=None, stdout=subprocess.PIPE, **options):
        return subprocess.Popen(
            [*(command or self.command), *arguments, *self.options],
            cwd=self.folder,
            env=self.environment,
            stdout=stdout,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            **options,
        )

    def run(self, *arguments, fails=False, command=None):
        with self.start(*arguments, command=command) as process:
            console = process.communicate()[0]
        assert bool(process.returncode) == fails, console[-6000:]
        return console

    def planned(self, *arguments):
        """How many jobs of each rule a run would start."""
        return self.jobs_in(self.run(*arguments, "--dry-run", "--quiet", "rules"))

    @staticmethod
    def jobs_in(console):
        if "Nothing to be done" in console:
            return {}
        table = console.split("Job stats:")[1].split("\ntotal")[0]
        return {rule: int(count) for rule, count in re.findall(r"^(\S+) +(\d+)$", table, re.M)}

    def data(self, outdir):
        folder = self.folder / outdir / "data"
        return {str(p.relative_to(folder)): xr.load_dataset(p) for p in folder.rglob("*.nc")}

    @contextmanager
    def edited(self, path, addition="\nassert True\n"):
        before, stat = path.read_bytes(), path.stat()
        path.write_bytes(before + addition.encode())
        try:
            yield
        finally:
            path.write_bytes(before)
            os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


def link_munich(root, folder):
    if (root / "resources/munich").is_dir():
        (folder / "resources").mkdir()
        (folder / "resources/munich").symlink_to((root / "resources/munich").resolve())


@pytest.fixture(scope="session")
def new_checkout(root, tmp_path_factory):
    """Copies the checkout. ``overlay.yaml`` in the copy is laid over its config."""

    def copy(overlay="", name="mon dépôt", munich=False):
        folder = tmp_path_factory.mktemp("checkout") / name
        folder.mkdir()
        for part in SHIPPED:
            (shutil.copytree if (root / part).is_dir() else shutil.copy2)(
                root / part, folder / part
            )
        (folder / "offline.yaml").write_text(OFFLINE)
        (folder / "overlay.yaml").write_text(overlay or "seed: 1\n", encoding="utf-8")
        if munich:
            link_munich(root, folder)
        options = ("--cores", "2", "--configfile", "offline.yaml", "overlay.yaml")
        command = [sys.executable, "-m", "snakemake"]
        return Project(folder, folder / "scripts/selfreset", command, options)

    return copy


@pytest.fixture(scope="session")
def new_folder(root, tmp_path_factory):
    """A user's own folder with these files, in which the checkout's workflow runs."""

    def make(files):
        folder = tmp_path_factory.mktemp("user") / "mon labo"
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "snakemake", "--snakefile", root / "Snakefile"]
        return Project(folder, root / "scripts/selfreset", command, ("--cores", "1"))

    return make


@pytest.fixture(scope="session")
def installed(root, tmp_path_factory):
    """The wheel, in a new environment that borrows only the dependencies of this one."""
    base = tmp_path_factory.mktemp("wheel") / "mes études"
    python = base / "venv/bin/python"
    venv.create(base / "venv", symlinks=True)
    (site,) = base.glob("venv/lib/python*/site-packages")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", base]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    install = [
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
    ]
    clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    subprocess.run([*install, *base.glob("*.whl")], check=True, capture_output=True, env=clean)
    (site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    (base / "work").mkdir()
    (base / "work/config.yaml").write_text(OFFLINE)
    link_munich(root, base / "work")
    command = [base / "venv/bin/selfreset", "reproduce"]
    return Project(base / "work", site / "selfreset", command, ("--quick", "--cores", "2"))


@dataclass
class QuickRun:
    project: Project
    console: str
    results: Path
    written_into_package: set


@pytest.fixture(scope="session")
def quick(installed):
    """One run of the quick preset, shared by all tests. They must leave it as they found it."""
    before = set(installed.package.rglob("*"))
    console = installed.run()
    written = set(installed.package.rglob("*")) - before
    return QuickRun(installed, console, installed.folder / "results/quick", written)
