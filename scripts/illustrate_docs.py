"""Makes the README's animation, and the tutorial's pictures from the tutorial's own blocks."""

from selfreset.pipeline.job import run_job  # isort: skip

from pathlib import Path
from tempfile import TemporaryDirectory

from selfreset.manual import tutorial
from selfreset.manual.animation import save_three_clouds
from selfreset.manual.pictures import save_small_copy
from selfreset.pipeline.layout import HOME


def main() -> None:
    docs = HOME / "docs"
    save_three_clouds(docs / "images/clouds.gif")
    text = (docs / "tutorial.md").read_text("utf-8")
    with TemporaryDirectory() as scratch:
        checkout = Path(scratch)
        tutorial.write_runner(checkout)
        tutorial.run_python_blocks(text, checkout)
        tutorial.run_marked_blocks(text, checkout)
        for link, picture in tutorial.pictures(text, checkout).items():
            save_small_copy(picture, docs / link, most_width=900)


run_job(main)
