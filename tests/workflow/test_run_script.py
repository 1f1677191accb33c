"""./run, on a small project whose lock holds one package from a local folder."""

import errno
import fcntl
import importlib
import os
import re
import shutil
import socket
import subprocess
import sys
import threading
import zipfile

import pytest

SHOW_PROBE = ("python", "-c", "import probe, project; print(probe.origin)")
BACKEND = """
import shutil

def build_editable(folder, *_, **__):
    return shutil.copy("project-1-py3-none-any.whl", folder).rpartition("/")[2]
"""
PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'


def write_wheel(folder, name, version, tag="py3-none-any"):
    with zipfile.ZipFile(folder / f"{name}-{version}-{tag}.whl", "w") as wheel:
        facts = f"{name}-{version}.dist-info"
        wheel.writestr(f"{name}.py", "origin = 'locked'")
        wheel.writestr(
            f"{facts}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}"
        )
        wheel.writestr(f"{facts}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}")
        wheel.writestr(f"{facts}/RECORD", "")


@pytest.fixture
def wheels(tmp_path):
    (folder := tmp_path / "wheels").mkdir()
    write_wheel(folder, "probe", "1")
    write_wheel(folder, "probe", "2", tag="cp27-cp27m-win32")
    return folder


@pytest.fixture
def load(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "envs")
    return importlib.import_module


def test_the_surroundings_change_neither_the_install_nor_the_run(root, tmp_path, wheels):
    project, foreign = tmp_path / "mon dépôt", tmp_path / "foreign"
    shutil.copytree(root / "envs", project / "envs")
    shutil.copy2(root / "run", project)
    (project / "envs/requirements.lock").write_text("probe==1\n")
    (project / "pyproject.toml").write_text(PYPROJECT)
    (project / "backend.py").write_text(BACKEND)
    write_wheel(project, "project", "1")
    # Pip would take this one for installed already, and Python would import it.
    foreign.mkdir()
    zipfile.ZipFile(wheels / "probe-1-py3-none-any.whl").extractall(foreign)
    (foreign / "probe.py").write_text("origin = 'foreign'")
    (foreign / "hashlib.py").write_text("raise SystemExit('foreign hashlib')")
    user_site = tmp_path / "user/lib/python{}.{}/site-packages".format(*sys.version_info)
    shutil.copytree(foreign, user_site)
    (user_site / "usercustomize.py").write_text("import os; os._exit(9)")
    (tmp_path / "constraints.txt").write_text("probe==2")
    (tmp_path / "pip.conf").write_text(
        f"[global]\nno-index = yes\nquiet = 1\n[install]\nfind-links = {wheels}\nuser = yes\n"
    )
    environment = {
        "PATH": os.defpath,
        "PYTHON": os.path.realpath(sys.executable),
        "HOME": project / "run",  # not even root can write below a file
        "PYTHONPATH": foreign,
        "PYTHONHOME": foreign,
        "PYTHONUSERBASE": tmp_path / "user",
        "PIP_CONFIG_FILE": tmp_path / "pip.conf",
        "PIP_CONSTRAINT": tmp_path / "constraints.txt",
        "PIP_TARGET": tmp_path / "elsewhere",
        "PIP_DRY_RUN": "1",
        "PIP_NO_INDEX": "1",
    }
    for installs in (True, False):
        command = [project / "run", *SHOW_PROBE]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert (done.stdout, "Setting up" in done.stderr) == ("locked\n", installs), done.stderr


@pytest.fixture
def enter(load, tmp_path, monkeypatch):
    """envs/enter.py, on a scratch environment, with an installer that only leaves a trace."""
    module = load("enter")
    places = {"LOCK": "lock", "VENV": "v", "PYTHON": "v/bin/python", "STAMP": "v/complete"}
    for name, place in places.items():
        monkeypatch.setattr(module, name, tmp_path / place)
    module.LOCK.write_text("numpy==2.0")

    def install(*_):
        module.PYTHON.parent.mkdir(parents=True)
        module.PYTHON.touch()
        if "interrupted" in module.LOCK.read_text():
            raise KeyboardInterrupt

    monkeypatch.setattr(module, "install", install)
    return module


def test_an_interrupted_install_starts_afresh(enter):
    enter.LOCK.write_text("interrupted")
    with pytest.raises(KeyboardInterrupt):
        enter.build()
    assert not enter.is_current()
    (enter.VENV / "half-installed").touch()
    enter.LOCK.write_text("numpy==2.0")
    enter.build()
    assert enter.is_current()
    assert not (enter.VENV / "half-installed").exists()


def test_a_new_lock_makes_the_environment_stale(enter):
    enter.build()
    enter.LOCK.write_text("numpy==2.1")
    assert not enter.is_current()


@pytest.fixture
def failed_install(load, tmp_path):
    """Why this environment's own pip cannot install a pin."""
    installer = load("install")

    def fail(pin, **settings):
        (tmp_path / "lock").write_text(pin)
        environment = {"PIP_CONFIG_FILE": os.devnull, "PIP_RETRIES": "0", "PIP_NO_CACHE_DIR": "1"}
        with pytest.raises(installer.InstallError) as failure:
            installer.pip_install(sys.executable, ["-r", tmp_path / "lock"], environment | settings)
        return str(failure.value)

    return fail


def test_a_missing_wheel_is_not_blamed_on_the_network(failed_install, wheels):
    cause = failed_install("probe==2", PIP_NO_INDEX="1", PIP_FIND_LINKS=str(wheels))
    assert re.match(r"probe==2 has no wheel for Python 3\.\d+\.\d+ on \w+", cause)


def test_a_missing_network_is_not_blamed_on_a_wheel(failed_install):
    with socket.socket() as deaf:  # bound but not listening, so it refuses every connection
        deaf.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert "cannot be reached" in failed_install("probe==1", PIP_INDEX_URL=index)


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("ERROR: Could not install packages: [Errno 28] No space left on device", "disk is full"),
        ("[Errno 122] Disk quota exceeded\nERROR: Failed building wheel for a", "quota is used up"),
        ("connection broken by 'Timeout'\nFailed building wheel for immutables", "a C compiler"),
        ("ReadTimeoutError: HTTPSConnectionPool(port=443): Read timed out.", "cannot be reached"),
        ("ERROR: Could not install packages: [Errno 13] Permission denied", "may not be written"),
        ("link /a-1.0.tar.gz\nNo matching distribution found for a==1", "does not offer a==1"),
        ("ERROR: Invalid requirement", "reason above"),
    ],
)
def test_other_failures_name_their_cause(load, output, cause):
    assert cause in load("install").failure_cause(output)


@pytest.fixture(params=["with locks", "without locks"])
def locking(request, load, monkeypatch):
    def flock(*_):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    if request.param == "without locks":
        monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(load("install_lock"), "_BEAT_SECONDS", 0.005)
    return load("install_lock").one_at_a_time


def test_two_installs_take_turns(locking, tmp_path, capsys):
    entered = threading.Event()

    def second():
        with locking(tmp_path / "lock"):
            entered.set()

    with locking(tmp_path / "lock"):
        (thread := threading.Thread(target=second, daemon=True)).start()
        assert not entered.wait(0.8), "a holder that is alive keeps the lock however long it needs"
    thread.join(30)
    assert entered.is_set() and "Waiting for another" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["lock"]


@pytest.mark.parametrize("locking", ["without locks"], indirect=True)
def test_a_killed_install_does_not_block_the_next(locking, tmp_path):
    (tmp_path / "lock.d").mkdir()
    with locking(tmp_path / "lock"):
        pass
    assert not (tmp_path / "lock.d").exists()


def fake_python(folder, name, version):
    """Claims ``version`` when ./run checks it, and prints its name when ./run starts it."""
    pretend = f"import sys; sys.version_info = {version}; exec(sys.argv[1])"
    (folder / name).write_text(
        f"#!/bin/sh\ncase $1$2 in\n"
        f"--version) echo Python {'.'.join(map(str, version))};;\n"
        f'*-c) exec "{sys.executable}" -IS -c "{pretend}" "$3";;\n'
        f"*) echo {name};;\nesac\n"
    )
    (folder / name).chmod(0o755)
    return str(folder / name)


def test_an_old_python_gets_advice(root, tmp_path):
    environment = {"PYTHON": fake_python(tmp_path, "python3", (3, 9, 2)), "PATH": os.defpath}
    done = subprocess.run([root / "run", "pytest"], env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert "needs Python 3.11 or newer, and found: Python 3.9.2" in done.stderr


def test_a_python_with_all_wheels_is_preferred_unless_another_is_chosen(root, tmp_path):
    def started(**chosen):
        environment = {"PATH": str(tmp_path), **chosen}
        return subprocess.check_output([root / "run", "true"], env=environment, text=True).strip()

    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))
    newest = fake_python(tmp_path, "python3", (3, 14, 0))
    assert started() == "python3"
    fake_python(tmp_path, "python3.12", (3, 12, 0))
    assert (started(), started(PYTHON=newest)) == ("python3.12", "python3")
