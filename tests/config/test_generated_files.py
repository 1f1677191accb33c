import re
import tomllib

import jsonschema
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from selfreset.config.model import load_config
from selfreset.manual.generated import files_from_code
from selfreset.manual.schema import config_schema


def test_schema_reference_and_conda_environment_follow_the_code(root):
    stale = [p.name for p, text in files_from_code(root).items() if p.read_text("utf-8") != text]
    assert not stale, "run: ./run snakemake --cores 1 reference"


def test_the_lock_meets_every_dependency_and_names_no_index(root):
    lock = (root / "envs/requirements.lock").read_text()
    assert not re.search(r"://|^\s*-", lock, re.M)
    pins = [Requirement(line) for line in lock.splitlines()]
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    for need in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        locked = [pin for pin in pins if pin.name == canonicalize_name(need.name)]
        assert locked, need
        assert all(next(iter(pin.specifier)).version in need.specifier for pin in locked), need


def test_every_shipped_config_is_valid_and_fits_the_schema(root):
    overlays = [*root.glob("workflow/presets/*.yaml"), *root.glob("workflow/examples/*.yaml")]
    assert len(overlays) >= 4
    for path in [root / "config.yaml", *overlays]:
        if path.stem != "mylab":  # its plugin would stay loaded; test_plugin_page.py runs it
            load_config([root / "config.yaml", path])
        jsonschema.validate(yaml.safe_load(path.read_text("utf-8")), config_schema())


@pytest.mark.parametrize("fixed", [{"alpah": 1}, {"rho": -1}, {"scheme": "social"}])
def test_the_schema_refuses_mistakes(fixed):
    with pytest.raises(jsonschema.ValidationError):
        config = {"studies": {"mine": {"model": "particles", "fixed": fixed}}}
        jsonschema.validate(config, config_schema())
