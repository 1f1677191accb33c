"""Writes the default table and plot of one study."""

from selfreset.pipeline.job import run_job  # isort: skip

from selfreset.analysis.study import analyse, summarise
from selfreset.figures.render import save_figure
from selfreset.figures.study import render_study
from selfreset.storage.netcdf import read_dataset
from selfreset.storage.tables import write_table


def main(name: str, study: str, streets: str | None, table: list[str], figure: list[str]) -> None:
    result = analyse(read_dataset(study))
    summary = summarise(result)
    if streets and (notice := read_dataset(streets).attrs["notice"]):
        summary["streets"] = notice
        name = f"{name}\n{notice}"
    write_table(summary, *table)
    save_figure(render_study(result, name), figure)


run_job(main)
