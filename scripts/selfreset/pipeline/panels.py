"""Draws a finished run's panels onto the user's own axes."""

import json
import shlex
from contextlib import suppress
from pathlib import Path
from typing import Any

from matplotlib import pyplot
from matplotlib.axes import Axes
from PIL import Image

from selfreset import registry
from selfreset.errors import InputError
from selfreset.parameters.strict import suggestion
from selfreset.pipeline.layout import PRESETS
from selfreset.plotting.pages import draw_onto
from selfreset.storage.netcdf import read_datasets


def draw_panel(
    name: str, ax: Axes | None = None, *, results: str | Path = "results", **choices: Any
) -> Axes:
    """Draw a panel, such as ``"fig2d"``, from the run whose ``outdir`` is ``results``.

    ``ax`` is the current axes by default, and keeps your style; for ours, create and draw inside
    ``with sr.journal_style():``. ``choices`` are the panel's keys under ``figures`` in the config;
    the run's own by default. Lengths are in δ0, times in δ0²/D, and maps in km.

    >>> import selfreset as sr
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> sr.draw_panel("fig1a", ax) is ax
    True
    """
    panels = registry.panels()
    if name not in panels:
        raise InputError(f"no panel '{name}'; {suggestion(name, panels)}")
    panel, folder = panels[name], Path(results).expanduser()
    for key in choices.keys() - panel.choices.keys():
        raise InputError(f"{name} has no choice '{key}'; it has: {', '.join(panel.choices)}")
    paths = [folder / "data" / "analysis" / f"{each.name}.nc" for each in panel.analyses]
    for path in paths:
        if not path.exists():
            raise InputError(f"{path} is missing; make it with: {_command(name, folder)}")
    ax = ax or pyplot.gca()
    draw_onto(ax, name, read_datasets(paths), {name: _choices_of_run(name, folder) | choices})
    return ax


def _choices_of_run(name: str, folder: Path) -> dict[str, Any]:
    """A drawing keeps the choices that it was made with."""
    for picture in (folder / "figures" / f"{each}.png" for each in (name, name[:-1])):
        with suppress(OSError, KeyError), Image.open(picture) as image:
            return dict(json.loads(image.info["choices"])[name])
    return {}


def _command(name: str, folder: Path) -> str:
    presets = {Path("results", file.stem): [f"--{file.stem}"] for file in PRESETS.glob("*.yaml")}
    options = {Path("results"): [], **presets}.get(folder, ["--config", f"outdir={folder}"])
    return shlex.join(["selfreset", "reproduce", name, *options])
