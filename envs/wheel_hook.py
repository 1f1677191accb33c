"""Puts a copy of the workflow into the wheel, under ``selfreset/home``."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_WORKFLOW = ("Snakefile", "config.yaml", "workflow", "scripts/*.py", "envs/conda.yaml")
_FINDER = "selfreset/home/scripts/selfreset.py"


class WorkflowHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # the checkout's own workflow serves
        root = Path(self.root)
        for path in (path for pattern in _WORKFLOW for path in root.glob(pattern)):
            build_data["force_include"][str(path)] = f"selfreset/home/{path.relative_to(root)}"
        build_data["force_include"][str(root / "envs/find_package.py")] = _FINDER
