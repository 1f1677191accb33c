"""``selfreset init``."""

from pathlib import Path

from selfreset.pipeline.layout import HOME
from selfreset.storage.atomic import write_text

_EDITABLE = (
    "workflow/profiles/*/config.yaml",
    "workflow/profiles/*/*.sh",
    "workflow/examples/own_*.yaml",
)
_AT_THE_TOP = ("workflow/examples/config.yaml", "workflow/examples/mylab*.*")


def init(folder: str) -> None:
    """Copy the files that users edit, and an example of their own code. Existing files stay."""
    places = {p: p.relative_to(HOME) for pattern in _EDITABLE for p in sorted(HOME.glob(pattern))}
    places |= {p: Path(p.name) for pattern in _AT_THE_TOP for p in sorted(HOME.glob(pattern))}
    for source, place in places.items():
        target = Path(folder) / place
        if target.exists() or target.is_symlink():
            print(f"kept   {target}")
        else:
            write_text(source.read_text(encoding="utf-8"), target)
            if target.suffix == ".sh":
                mode = target.stat().st_mode
                target.chmod(mode | (mode & 0o444) >> 2)  # whoever may read it may run it
            print(f"wrote  {target}")
    print("Try the example there: selfreset reproduce mylab --configfile mylab.yaml")
