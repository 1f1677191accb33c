"""Draws one panel."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

import json

from selfreset.plotting.pages import Choices, render, save_figure
from selfreset.storage.netcdf import read_datasets


def main(
    name: str, choices: Choices, analyses: list[str], output: list[str], fingerprint: Stamp
) -> None:
    page = render(name, read_datasets(analyses), choices)
    save_figure(page, output[::-1], fingerprint=fingerprint(), choices=json.dumps(choices))


run_job(main, "analyses")
