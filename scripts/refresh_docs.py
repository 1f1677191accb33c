"""Copies a run's figures, verdicts and numbers into the docs."""

from selfreset.pipeline.job import run_job  # isort: skip

from pathlib import Path

from PIL import Image

from selfreset.manual.results import files_from_results
from selfreset.pipeline.layout import HOME
from selfreset.report.tables import read_tables
from selfreset.storage.atomic import atomic_write, write_text
from selfreset.storage.netcdf import read_frame


def main(pictures: list[str], claims: list[str], tables: list[str]) -> None:
    figures = [Path(picture).stem for picture in pictures]
    pages = files_from_results(HOME, read_frame(claims[0]), figures, read_tables(tables))
    for picture in map(Path, pictures):
        with (
            Image.open(picture) as image,
            atomic_write(HOME / "docs/images" / picture.name) as copy,
        ):
            # A palette cuts the size to a third, which keeps the repository small.
            image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
                copy, "png", optimize=True
            )
    for page, text in pages.items():
        write_text(text, page)


run_job(main, "pictures", "claims", "tables")
