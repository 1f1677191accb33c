"""Makes the README's animation, and the tutorial's pictures from the tutorial's own blocks."""

from selfreset.pipeline.job import run_job  # isort: skip

from pathlib import Path
from tempfile import TemporaryDirectory

from selfreset.errors import InputError
from selfreset.manual import tutorial
from selfreset.manual.animation import save_three_clouds
from selfreset.manual.pictures import save_small_copy
from selfreset.pipeline.layout import HOME

MUNICH = "resources/munich/munich_drive.graphml.gz"


def main() -> None:
    if not (HOME / MUNICH).exists():
        raise InputError(f"the tutorial shows Munich, and {MUNICH} is missing; make fig5 first")
    docs = HOME / "docs"
    save_three_clouds(docs / "images/clouds.gif")
    text = (docs / "tutorial.md").read_text("utf-8")
    with TemporaryDirectory() as scratch:
        checkout = Path(scratch)
        tutorial.write_runner(checkout)
        (checkout / "resources").symlink_to(HOME / "resources")
        tutorial.run_python_blocks(text, checkout)
        tutorial.run_marked_blocks(text, checkout)
        for link, picture in tutorial.pictures(text, checkout).items():
            save_small_copy(picture, docs / link, most_width=900)


run_job(main)
