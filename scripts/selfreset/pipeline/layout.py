"""Where the workflow's own files are."""

from collections.abc import Iterable
from pathlib import Path

from selfreset import registry
from selfreset.sources.ours import PACKAGE

# A wheel carries a copy of the workflow inside the package; a checkout has it two folders up.
HOME = PACKAGE / "home" if (PACKAGE / "home").is_dir() else PACKAGE.parent.parent
PRESETS = HOME / "workflow" / "presets"
REPORT_TEXTS = HOME / "workflow" / "report"


def config_files() -> list[Path]:
    """The shipped config, then the current folder's own, if it has one."""
    shipped, own = HOME / "config.yaml", Path("config.yaml")
    if not own.is_file():
        return [shipped]
    return [own] if own.samefile(shipped) else [shipped, own]


def report_texts(figures: Iterable[str]) -> list[Path]:
    """The readings, which come first, then the captions and the page's templates."""
    captions = [registry.figures()[name].caption for name in figures]
    files = [caption for caption in captions if isinstance(caption, Path)]
    return [REPORT_TEXTS / "readings.md", *files, *sorted(PACKAGE.glob("*/templates/*"))]
