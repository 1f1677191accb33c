"""Keeps the import paths working that the docs of earlier releases showed."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "selfreset.catalog": "selfreset.registry",
    "selfreset.models.jit": "selfreset.runtime.jit",
    "selfreset.models.parallel": "selfreset.runtime.parallel",
    "selfreset.models.run_state": "selfreset.runtime.run_state",
    "selfreset.models.simulation": "selfreset.runtime.simulation",
    "selfreset.streets.nominatim": "selfreset.streets.download.nominatim",
}


class MovedModules:
    """A finder and loader for ``sys.meta_path``. The old path gives the very same module."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
