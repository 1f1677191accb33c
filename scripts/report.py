"""Writes report.html."""

from selfreset.pipeline.job import run_job  # isort: skip

from typing import Any

from selfreset.report.page import render_report
from selfreset.storage.atomic import write_text


def main(output: str, **sources: Any) -> None:
    write_text(render_report(**sources), output)


run_job(main)
