"""Draws a finished run's panels onto the user's own axes."""

from pathlib import Path
from typing import Any

from matplotlib import pyplot
from matplotlib.axes import Axes

from selfreset import catalog
from selfreset.errors import InputError
from selfreset.figures.render import draw_onto
from selfreset.parameters.strict import suggestion
from selfreset.pipeline.layout import Layout
from selfreset.storage.netcdf import read_datasets


def draw_panel(
    name: str, ax: Axes | None = None, *, results: str | Path = "results", **choices: Any
) -> Axes:
    """Draw a panel, such as ``"fig2d"``, from the run whose ``outdir`` is ``results``.

    ``ax`` is the current axes by default, and keeps your style; for ours, create and draw inside
    ``with sr.journal_style():``. ``choices`` are the panel's keys under ``figures`` in the config.
    Lengths are in δ0, times in δ0²/D, and maps in km.

    >>> import selfreset as sr
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> sr.draw_panel("fig1a", ax) is ax
    True
    """
    panels = catalog.panels()
    if name not in panels:
        raise InputError(f"no panel '{name}'; {suggestion(name, panels)}")
    panel, layout = panels[name], Layout(str(results))
    for key in choices.keys() - panel.choices.keys():
        raise InputError(f"{name} has no choice '{key}'; it has: {', '.join(panel.choices)}")
    paths = {each.name: layout.analysis(each.name) for each in panel.analyses}
    for path in paths.values():
        if not Path(path).exists():
            raise InputError(f"{path} is missing; make it with 'selfreset reproduce {name}'")
    ax = ax or pyplot.gca()
    draw_onto(ax, panel, read_datasets(paths), {name: choices})
    return ax
