"""`--sdm conda`, with a stand-in for conda whose environments are virtual ones."""

import os
import sys
import sysconfig
from dataclasses import replace

import pytest

# Each Python of the environment notes which script it ran, and where it found NumPy.
WITNESS = """import importlib.util, sys
open({log!r}, "a").write(f"{{sys.argv[0]}} {{importlib.util.find_spec('numpy').origin}}\\n")"""
CONDA = """#!{python}
import json, pathlib, sys, venv
words = sys.argv[1:]
if words[0] == "info":
    print(json.dumps({{"platform": "linux-64", "conda_prefix": {base!r}, "pkgs_dirs": []}}))
elif words[0] == "--version":
    print("conda 25.1.0")
elif words[0] == "config":
    print(json.dumps({{"get": {{"channel_priority": "strict"}}}}))
elif "create" in words:
    prefix = pathlib.Path(words[words.index("--prefix") + 1])
    venv.create(prefix, symlinks=True)
    (site,) = prefix.glob("lib/python*/site-packages")
    (site / "libraries.pth").write_text({libraries!r} + "\\n")
    (site / "sitecustomize.py").write_text({witness!r})
"""
# Like the real one with `base` active, it leaves an earlier entry of PATH in front.
ACTIVATE = 'export CONDA_PREFIX="$1" PATH="$PATH:$1/bin"\n'
STUDY = "studies={tiny: {model: particles, fixed: {n: 10, rho: 8, times: 1, rule: 'lab:swap'}}}"


@pytest.mark.parametrize("source", ["clone", "wheel"])
def test_jobs_run_in_the_conda_environment(source, new_checkout, installed, tmp_path):
    log, tools, libraries = (
        tmp_path / "witness.txt",
        tmp_path / "bin",
        sysconfig.get_path("purelib"),
    )
    tools.mkdir()
    witness = WITNESS.format(log=str(log))
    conda = CONDA.format(
        python=sys.executable, base=str(tmp_path), libraries=libraries, witness=witness
    )
    (tools / "conda").write_text(conda)
    (tools / "conda").chmod(0o755)
    (tools / "activate").write_text(ACTIVATE)
    project = new_checkout() if source == "clone" else replace(installed, folder=tmp_path)
    (project.folder / "lab.py").write_text("def swap(x, y, u):\n    return y, x\n")
    path = os.pathsep.join([os.path.dirname(sys.executable), str(tools), os.environ["PATH"]])  # noqa: PTH120
    replace(project, variables={"PATH": path}).run(
        "out/data/jobs/tiny/single.nc",
        "--sdm",
        "conda",
        "--conda-prefix",
        str(tmp_path / "envs"),
        "--config",
        "outdir=out",
        STUDY,
    )
    assert f"simulate.py {libraries}" in log.read_text()
