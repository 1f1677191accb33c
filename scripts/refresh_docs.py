"""Copies a run's figures and tally into the docs."""

from pathlib import Path

from PIL import Image

from selfreset.manual.generated import readme_with_tally
from selfreset.pipeline.job import run_job
from selfreset.pipeline.layout import HOME
from selfreset.storage.atomic import whole_file, write_text
from selfreset.storage.netcdf import read_frame


def main(pictures: list[str], claims: str) -> None:
    for picture in map(Path, pictures):
        with Image.open(picture) as image, whole_file(HOME / "docs/images" / picture.name) as copy:
            # A palette cuts the size to a third, which keeps the repository small.
            image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
                copy, "png", optimize=True
            )
    write_text(readme_with_tally(HOME, read_frame(claims)), HOME / "README.md")


run_job(main)
