"""What made a result: one hash of a job's code, settings and inputs, stored inside its output.

No path, date or machine enters the hash, so a result stays current when it is moved or copied.
"""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from selfreset.sources import digest, module_files, source_files

_LABEL = "selfreset-fingerprint:"
# NetCDF, PNG and text all keep it as plain bytes, so no library is needed to find it.
_STORED = re.compile(rf"{_LABEL}[0-9a-f]{{32}}".encode())
_NAMED_MODULE = re.compile(r'"(selfreset\.[\w.]+):\w+"')
_CHUNK = 2**16


def fingerprint(script: Path, settings: str, inputs: Iterable[str]) -> str:
    """``settings`` is JSON. Code that it names, as ``module:name``, counts as the script's."""
    code = _code(script, *sorted(set(_NAMED_MODULE.findall(settings))))
    data = sorted(f"{path.name} {stored_in(path) or checksum(path)}" for path in map(Path, inputs))
    return _LABEL + hashlib.sha256("\n".join([code, settings, *data]).encode()).hexdigest()[:32]


def stored_in(path: Path) -> str | None:
    with path.open("rb") as file:
        seen = b""
        while chunk := file.read(_CHUNK):
            seen = seen[-100:] + chunk
            if found := _STORED.search(seen):
                return found[0].decode()
    return None


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def _code(script: Path, *modules: str) -> str:
    return digest(
        source_files([script, *(file for name in modules for file in module_files(name))])
    )
