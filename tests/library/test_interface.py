import inspect
import json
import subprocess
import sys

import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.cli.main import run

HEAVY = {"numpy", "numba", "xarray", "snakemake", "matplotlib", "osmnx", "shapely", "pyproj"}


def loaded_by(code, root):
    listing = f"{code}\nimport sys; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", listing], cwd=root / "scripts", capture_output=True, check=True
    )
    return set(done.stdout.decode().split())


def test_importing_and_asking_for_help_load_nothing_heavy(root):
    code = "from selfreset.cli import main, parser; parser.command_parser('ride').format_help()"
    assert not HEAVY & loaded_by(code, root)


def test_simulating_loads_neither_snakemake_nor_maps(root):
    loaded = loaded_by("import selfreset as sr; sr.simulate(n=5, rho=1, times=1); sr.ride", root)
    assert HEAVY & loaded == {"numpy", "numba", "xarray"}


def test_theory_is_reached_by_attribute_and_loads_no_engine(root):
    loaded = loaded_by("import selfreset as sr; assert sr.theory.rules.strength() == 1", root)
    assert "numba" not in loaded and not hasattr(sr.theory, "nonsense")


@pytest.mark.parametrize("name", sorted(set(sr.__all__) - {"InputError", "__version__"}))
def test_every_public_name_has_an_example(name):
    assert ">>> " in inspect.getdoc(getattr(sr, name))


positive = st.floats(1e-6, 1e6)


@given(positive, positive, positive, st.integers(2, 10**7))
def test_units_convert_there_and_back(diffusion, mu0, delta0, n):
    units = sr.Units(n=n, diffusion=diffusion, mu0=mu0, delta0=delta0)
    back = sr.Units.from_rho(rho=units.rho, n=n, diffusion=diffusion, delta0=delta0)
    assert back.mu0 == pytest.approx(mu0)
    assert units.rho / 2 * units.rate == pytest.approx(mu0 * n)  # the matching extrinsic rate
    assert 2 * units.length**2 / units.time == pytest.approx(2 * diffusion)  # the free spread


def test_units_refuse_nonsense():
    with pytest.raises(sr.InputError, match="diffusion: must be greater than 0"):
        sr.Units(n=10, diffusion=0, mu0=1, delta0=1)


def test_the_flags_take_rules_and_forces_with_negative_terms(tmp_path):
    flags = "--n 4 --rho 8 --times 1 --rule one-sided --fraction .5 --force -1 2,0 -1e0 --snapshots"
    assert run(["simulate", *flags.split(), "-o", str(tmp_path / "run.nc")]) == 0
    stored = json.loads(xr.load_dataset(tmp_path / "run.nc").attrs["parameters"])
    assert stored["rule"] == "one-sided" and stored["force"] == [-1, 2, 0, -1]


def test_the_import_contracts_see_every_folder(root):
    """import-linter passes over a folder that has no __init__.py, without a word."""
    folders = {path.parent for path in (root / "scripts/selfreset").rglob("*.py")}
    assert [folder for folder in folders if not (folder / "__init__.py").exists()] == []
