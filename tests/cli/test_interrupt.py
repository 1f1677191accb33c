"""Ctrl-C keeps what is done, and the same command goes on from there."""

import signal
import subprocess
import sys
import time

import pytest
import xarray as xr

import selfreset as sr
from selfreset.cli.main import run

FLAGS = ["simulate", "--n=20000", "--rho=21", "--times=300,600", "--replicas=3", "--threads=2"]


def test_the_same_command_goes_on_even_without_a_seed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    command = [sys.executable, "-m", "selfreset", *FLAGS, "--checkpoint-minutes", "0.001"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while not list(tmp_path.glob("*.state")) and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        said = process.communicate()[1]
    (state,) = tmp_path.iterdir()
    assert process.returncode == 130
    assert f"% in {state.name}.\nRun the same command again" in said

    run(["simulate", "--n", "5", "--rho", "1", "--times", "1"])  # another one leaves it alone
    assert state.exists() and not capsys.readouterr().err
    run(FLAGS)
    assert "Going on from" in capsys.readouterr().err and not state.exists()
    result = xr.load_dataset("simulate-2.nc")
    xr.testing.assert_identical(result, sr.rerun(result))


@pytest.mark.parametrize("minutes", ["0", "soon", "nan"])
def test_a_bad_interval_is_refused(minutes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sr.InputError, match="--checkpoint-minutes: must be above 0"):
        run([*FLAGS, "--checkpoint-minutes", minutes])
