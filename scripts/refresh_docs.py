"""Copies a run's figures, verdicts and numbers into the docs."""

from selfreset.pipeline.job import run_job  # isort: skip

from pathlib import Path

from selfreset.manual.pictures import save_small_copy
from selfreset.manual.results import files_from_results
from selfreset.manual.speed import with_benchmark
from selfreset.pipeline.layout import HOME
from selfreset.report.tables import read_tables
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import read_frame


def main(pictures: list[str], claims: list[str], tables: list[str], bench: str) -> None:
    figures = [Path(picture).stem for picture in pictures]
    pages = files_from_results(HOME, read_frame(claims[0]), figures, read_tables(tables))
    if Path(bench, "bench.csv").exists():
        speed = HOME / "docs/performance.md"
        pages[speed] = with_benchmark(speed, Path(bench))
        pictures = [*pictures, f"{bench}/cost.png"]
    for picture in map(Path, pictures):
        save_small_copy(picture, HOME / "docs/images" / picture.name)
    for page, text in pages.items():
        write_text(text, page)


run_job(main, "pictures", "claims", "tables")
