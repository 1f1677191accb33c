"""What there is to build: one module for each figure, which names its panels and claims."""

import pkgutil
import re
import string
from functools import cache
from importlib import import_module

from selfreset.catalog.entries import Analysis, Figure, Panel


@cache
def figures() -> dict[str, Figure]:
    """The paper's figures, ``fig…``, then the extensions, ``ext…``."""
    names = [m.name for m in pkgutil.iter_modules(__path__) if re.match(r"(fig|ext)\d", m.name)]
    names.sort(key=lambda name: (is_extension(name), len(name), name))
    return {name: import_module(f"{__name__}.{name}").FIGURE for name in names}


def is_extension(figure: str) -> bool:
    return figure.startswith("ext")


def panels() -> dict[str, Panel]:
    return {panel.name: panel for figure in figures().values() for panel in figure.panels}


def analyses() -> dict[str, Analysis]:
    return {each.name: each for figure in figures().values() for each in figure.analyses}


def studies_of(figure: Figure) -> list[str]:
    return list(dict.fromkeys(study for each in figure.analyses for study in each.studies))


def figure_of(name: str) -> Figure:
    """The figure of this name, or the one that holds the panel of this name."""
    return figures()[name.rstrip(string.ascii_lowercase)]
