"""The text of each file that is generated from the code, given a checkout."""

import json
import re
from pathlib import Path

from selfreset import registry
from selfreset.claims.wording import plain
from selfreset.config.layers import DEFAULT_STUDIES
from selfreset.config.reading import read_yaml
from selfreset.errors import InputError
from selfreset.manual.combinations import combinations_table
from selfreset.manual.reference import reference_tables
from selfreset.manual.schema import config_schema

_CONDA_HEAD = """\
# For --sdm conda. Made from requirements.lock by the target `reference`.
# No `nodefaults`: conda 26.7 asks for it as a channel, and fails on a mirror of conda-forge alone.
channels:
  - conda-forge
dependencies:
  - conda-forge::python=3.12
  - conda-forge::pip
  - pip:
"""


def fill_block(text: str, name: str, content: str, page: str | Path) -> str:
    """A page's text, with ``content`` between ``<!-- name -->`` and ``<!-- /name -->``."""
    block = re.compile(rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.DOTALL)
    text, found = block.subn(lambda m: f"{m[1]}{content.strip()}\n{m[2]}", text)
    if not found:
        raise InputError(f"{page} lacks the lines <!-- {name} --> and <!-- /{name} -->")
    return text


def with_block(page: Path, name: str, content: str) -> str:
    return fill_block(page.read_text("utf-8"), name, content, page)


def _default_studies(root: Path) -> str:
    studies = read_yaml(root / "config.yaml")["studies"]
    names = [study for figure in registry.figures().values() for study in figure.studies]
    lines = [f"{name}: {json.dumps(studies[name])}\n" for name in dict.fromkeys(names)]
    head = "# Fills in what an older config.yaml lacks. Made from ours by the target `reference`.\n"
    return head + "".join(lines)


def files_from_code(root: Path) -> dict[Path, str]:
    pins = (root / "envs/requirements.lock").read_text().splitlines()
    readings = (root / "workflow/report/readings.md").read_text("utf-8")
    configuration, models = root / "docs/configuration.md", root / "docs/models.md"
    schema = json.dumps(config_schema(), indent=1, ensure_ascii=False)
    rules = root / "docs/rules.md"
    return {
        root / "envs/conda.yaml": _CONDA_HEAD + "".join(f'      - "{pin}"\n' for pin in pins),
        DEFAULT_STUDIES: _default_studies(root),
        root / "workflow/config.schema.json": schema + "\n",
        configuration: with_block(configuration, "reference", reference_tables()),
        models: with_block(models, "readings", plain(readings)),
        rules: with_block(rules, "combinations", combinations_table()),
    }
