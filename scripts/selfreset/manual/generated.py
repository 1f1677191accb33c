"""The text of each generated file, given a checkout."""

import json
import re
from pathlib import Path

import pandas as pd

from selfreset.claims.table import tally_lines
from selfreset.manual.reference import reference_tables
from selfreset.manual.schema import config_schema

_CONDA_HEAD = """\
# For --sdm conda. Made from requirements.lock by the target `reference`.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - pip:
"""


def with_block(page: Path, name: str, content: str) -> str:
    """The page, with ``content`` between ``<!-- name -->`` and ``<!-- /name -->``."""
    block = re.compile(rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.DOTALL)
    text, found = block.subn(lambda m: f"{m[1]}{content.strip()}\n{m[2]}", page.read_text("utf-8"))
    if not found:
        raise ValueError(f"{page} has no block '{name}'")
    return text


def files_from_code(root: Path) -> dict[Path, str]:
    pins = (root / "envs/requirements.lock").read_text().splitlines()
    readings = (root / "workflow/report/readings.md").read_text("utf-8")
    configuration, models = root / "docs/configuration.md", root / "docs/models.md"
    schema = json.dumps(config_schema(), indent=1, ensure_ascii=False)
    return {
        root / "envs/conda.yaml": _CONDA_HEAD + "".join(f'      - "{pin}"\n' for pin in pins),
        root / "workflow/config.schema.json": schema + "\n",
        configuration: with_block(configuration, "reference", reference_tables()),
        models: with_block(models, "readings", readings),
    }


def readme_with_tally(root: Path, claims: pd.DataFrame) -> str:
    tally = "\n".join(f"- {line}." for line in tally_lines(claims))
    return with_block(root / "README.md", "tally", tally)
