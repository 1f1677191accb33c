"""Pictures for the docs, which stay small because they are kept in the repository."""

from pathlib import Path

from PIL import Image

from selfreset.storage.atomic import atomic_write


def save_small_copy(source: Path, target: Path, most_width: int | None = None) -> None:
    with Image.open(source) as original, atomic_write(target) as scratch:
        image = original.convert("RGB")
        if most_width:
            image.thumbnail((most_width, image.height), Image.Resampling.LANCZOS)
        # A palette cuts the size to a third.
        image.quantize(256, Image.Quantize.MAXCOVERAGE).save(scratch, "png", optimize=True)
