import importlib.util
import subprocess

import pytest


@pytest.fixture
def enter(root, tmp_path, monkeypatch):
    """envs/enter.py, on a scratch environment, with installers that only leave a trace."""
    spec = importlib.util.spec_from_file_location("enter", root / "envs/enter.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    places = {"LOCK": "lock", "VENV": "v", "PYTHON": "v/bin/python", "STAMP": "v/complete"}
    for name, place in places.items():
        monkeypatch.setattr(module, name, tmp_path / place)
    module.LOCK.write_text("numpy==2.0")

    def step(command, advice):
        module.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        module.PYTHON.touch()
        if "--requirement" in command and module.interrupted:
            (module.VENV / "half-installed").touch()
            raise KeyboardInterrupt

    module.step, module.interrupted = step, False
    return module


def test_an_interrupted_install_starts_afresh(enter):
    enter.interrupted = True
    with pytest.raises(KeyboardInterrupt):
        enter.build()
    assert not enter.is_current()
    enter.interrupted = False
    enter.build()
    assert enter.is_current()
    assert not (enter.VENV / "half-installed").exists()


def test_a_new_lock_makes_the_environment_stale(enter):
    enter.build()
    enter.LOCK.write_text("numpy==2.1")
    assert not enter.is_current()


def test_an_old_python_gets_advice(root, tmp_path):
    old = tmp_path / "python3"
    old.write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.2\n')
    old.chmod(0o755)
    environment = {"PYTHON": str(old), "PATH": "/usr/bin:/bin"}
    done = subprocess.run([root / "run", "pytest"], env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert "needs Python 3.11 or newer, and found: Python 3.9.2" in done.stderr
