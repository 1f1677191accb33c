"""Writes a marker file."""

from selfreset.pipeline.job import run_job
from selfreset.storage.atomic import write_text


def main(text: str, output: str) -> None:
    write_text(text, output)


run_job(main)
