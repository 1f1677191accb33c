"""Copies a run's figures and tally into the docs."""

from selfreset.pipeline.job import run_job  # isort: skip

from pathlib import Path

from PIL import Image

from selfreset.manual.generated import readme_with_tally
from selfreset.pipeline.layout import HOME
from selfreset.storage.atomic import atomic_write, write_text
from selfreset.storage.netcdf import read_frame


def main(pictures: list[str], claims: list[str]) -> None:
    for picture in map(Path, pictures):
        with (
            Image.open(picture) as image,
            atomic_write(HOME / "docs/images" / picture.name) as copy,
        ):
            # A palette cuts the size to a third, which keeps the repository small.
            image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
                copy, "png", optimize=True
            )
    write_text(readme_with_tally(HOME, read_frame(claims[0])), HOME / "README.md")


run_job(main, "pictures", "claims")
