"""Writes the report of one plugin: its figures and claims, and the user's own studies."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from pathlib import Path

from selfreset.claims.table import claims_table, joined
from selfreset.report.page import render_plugin_report
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import read_frame
from selfreset.verification.table import check_files, verification_table


def main(
    pictures: list[str],
    plots: list[str],
    tables: list[str],
    studies: list[str],
    streets: list[str],
    verdicts: list[str],
    texts: list[str],
    cities: dict[str, list[str]],
    seed: int,
    output: list[str],
    fingerprint: Stamp,
) -> None:
    path = Path(output[0])
    page = render_plugin_report(
        plugin=path.stem,
        pictures=pictures,
        plots=plots,
        tables=tables,
        studies=studies,
        streets=streets,
        verdicts=joined(list(map(read_frame, verdicts)) or [claims_table([], "", False)]),
        checks=verification_table(check_files(studies, streets, cities)),
        benchmarks=path.parent.parent / "benchmarks",
        seed=seed,
        fingerprint=fingerprint(),
    )
    write_text(page, path)


run_job(main, "pictures", "plots", "tables", "studies", "streets", "verdicts", "texts")
