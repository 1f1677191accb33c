"""Opens a user's file by its content, whatever its name says, and within a bound on its size."""

import bz2
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from selfreset.errors import InputError
from selfreset.storage.text import decode

MIB = 2**20
ZIP_MARK, GEOPACKAGE_MARK = b"PK\x03\x04", b"SQLite format 3"
JOURNALS = (".gpkg-wal", ".gpkg-journal")  # hold edits while a GIS has a GeoPackage open
_UNPACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open}
_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(" ".join(f"{path}: {error}".splitlines())) from None


def too_large(largest_mib: float) -> InputError:
    return InputError(
        f"is too large: over {largest_mib:g} MiB unpacked; "
        "cut out a smaller area or raise largest_file_mib"
    )


def read_unpacked(path: Path, largest_mib: float) -> bytes:
    content = bytearray()
    try:
        with path.open("rb") as file:
            head = file.peek(4)
            unpack = next((u for magic, u in _UNPACKERS.items() if head.startswith(magic)), None)
            stream = unpack(file) if unpack else file
            while len(content) <= largest_mib * MIB and (chunk := stream.read(MIB)):
                content += chunk
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            getattr(error, "strerror", None) or f"is truncated or damaged ({error})"
        ) from None
    if len(content) > largest_mib * MIB:
        raise too_large(largest_mib)
    if not content or content.isspace():
        raise InputError("is empty")
    return bytes(content)


def journals_of(path: Path, largest_mib: float) -> dict[str, bytes]:
    """The contents of a GeoPackage's `JOURNALS`, without which it lacks the latest edits."""
    beside = {name: Path(f"{path.resolve()}{name.removeprefix('.gpkg')}") for name in JOURNALS}
    return {
        name: read_unpacked(journal, largest_mib)
        for name, journal in beside.items()
        if journal.is_file() and journal.stat().st_size
    }


def as_xml(content: bytes) -> str:
    """The text of a street file. Only its numbers and tags count, so any code page will do."""
    try:
        return without_declaration(decode(content))
    except UnicodeDecodeError:
        return without_declaration(content.decode("latin-1"))


def without_declaration(xml: str) -> str:
    """The encoding that a declaration names is wrong once an editor has saved the file."""
    declaration = _DECLARATION.match(xml)
    return xml[declaration.end() :] if declaration else xml


def xml_elements(text: str) -> Iterator[ElementTree.Element]:
    """Each element as it closes, with no namespace in its tag."""
    try:
        for _, element in ElementTree.iterparse(io.StringIO(text)):
            element.tag = element.tag.rpartition("}")[2]
            yield element
    except ElementTree.ParseError as error:
        raise InputError(f"is truncated or is not valid XML ({error})") from None
