"""Writes the default table and plot of one study."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from pathlib import Path

from selfreset.analysis.study import analyse, summarise
from selfreset.plotting.pages import save_figure
from selfreset.plotting.study import render_study
from selfreset.storage.netcdf import read_dataset
from selfreset.storage.tables import write_table


def main(data: list[str], output: list[str], fingerprint: Stamp) -> None:
    (study, *streets), (png, pdf, *table) = map(read_dataset, data), output
    result, title = analyse(study, *streets), Path(data[0]).stem
    summary = summarise(result)
    if streets and (notice := streets[0].attrs["notice"]):
        summary["streets"] = notice
        title = f"{title}\n{notice}"
    write_table(summary, *table)
    save_figure(render_study(result, title), [pdf, png], fingerprint=fingerprint())


run_job(main, "data")
