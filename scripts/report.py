"""Writes report.html."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from pathlib import Path

from selfreset.report.page import render_report
from selfreset.storage.atomic import write_text


def main(
    pictures: list[str],
    studies: list[str],
    streets: list[str],
    conclusions: list[str],
    texts: list[str],
    tables: list[str],
    seed: int,
    output: list[str],
    fingerprint: Stamp,
) -> None:
    page = render_report(
        pictures=pictures,
        studies=studies,
        streets=streets,
        claims=conclusions[0],
        verification=conclusions[1],
        readings=texts[0],
        tables=tables,
        benchmarks=Path(output[0]).parent / "benchmarks",
        seed=seed,
        fingerprint=fingerprint(),
    )
    write_text(page, output[0])


run_job(main, "pictures", "studies", "streets", "conclusions", "texts", "tables")
