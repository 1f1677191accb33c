"""The folders that keep what can be worked out again: compiled code, and outlines of source."""

import os
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from selfreset.surroundings import private_folder


def cache_folders() -> Iterator[Path]:
    """The user's cache, then a private temporary folder in case that cannot be written."""
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    with suppress(RuntimeError):  # no home
        yield Path(chosen or Path.home() / ".cache") / "selfreset"
    with suppress(OSError, AttributeError):  # no temporary folder, or no user ids
        yield private_folder()


def write_to_cache(name: str, content: bytes) -> None:
    """Atomically, into the first folder that takes it. If none does, only time is lost."""
    for file in (folder / name for folder in cache_folders()):
        draft = file.with_name(f"{uuid.uuid4().hex}.part")
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(content)
            draft.replace(file)
            return
        except OSError:
            with suppress(OSError):
                draft.unlink()
