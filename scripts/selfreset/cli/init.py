"""``selfreset init``."""

from pathlib import Path

from selfreset.pipeline.layout import HOME
from selfreset.storage.atomic import write_text

_EDITABLE = (
    "config.yaml",
    "workflow/profiles/*/config.yaml",
    "workflow/profiles/*/*.sh",
    "workflow/examples/*.yaml",
)


def init(folder: str) -> None:
    """Copy the files that users edit, to where a checkout has them. Existing files stay."""
    for source in (path for pattern in _EDITABLE for path in sorted(HOME.glob(pattern))):
        target = Path(folder) / source.relative_to(HOME)
        if target.exists() or target.is_symlink():
            print(f"kept   {target}")
        else:
            write_text(source.read_text(encoding="utf-8"), target)
            if target.suffix == ".sh":
                mode = target.stat().st_mode
                target.chmod(mode | (mode & 0o444) >> 2)  # whoever may read it may run it
            print(f"wrote  {target}")
