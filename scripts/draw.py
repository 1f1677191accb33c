"""Draws one figure or one panel."""

from selfreset.pipeline.job import run_job  # isort: skip

from selfreset import catalog
from selfreset.figures.render import Choices, render_figure, render_panel, save_figure
from selfreset.storage.netcdf import read_datasets


def main(name: str, inputs: dict[str, str], choices: Choices, outputs: list[str]) -> None:
    results = read_datasets(inputs)
    if name in catalog.figures():
        save_figure(render_figure(catalog.figures()[name], results, choices), outputs)
    else:
        save_figure(render_panel(catalog.panels()[name], results, choices), outputs)


run_job(main)
