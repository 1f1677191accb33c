"""Reads the coordinates of trips from CSV files, as operators publish them, a block at a time."""

import codecs
import csv
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np
import pandas as pd

from selfreset.errors import InputError
from selfreset.models.trips.columns import candidates, choose

LARGEST_GIB = 2
_BLOCK_ROWS = 100_000
_TITLE_LINES = 50
_LONGEST_LINE = 100_000
_SEPARATORS = ",;\t| "
_EMPTY_ROW = re.compile(r'\n[,;\t| "]+(?=\n)')


def blocks_of_table(table: pd.DataFrame, columns: Sequence[str] | None) -> Iterator[np.ndarray]:
    """Rows of the four coordinates, with NaN for anything that is no number."""
    chosen = choose(list(table.columns), columns)
    for first in range(0, len(table), _BLOCK_ROWS):
        yield _numbers(table.iloc[first : first + _BLOCK_ROWS, chosen])


def blocks_of_file(
    path: Path, columns: Sequence[str] | None, notices: list[str]
) -> Iterator[np.ndarray]:
    """As `blocks_of_table`. The tables of an archive are joined, if they hold trips."""
    refusals, tables = {}, 0
    try:
        for name, stream in _unpacked(path):
            text = io.TextIOWrapper(stream, _encoding(stream), errors="replace")
            header, separator = _header(text, columns)
            try:
                chosen = choose(header, columns)
            except InputError as refusal:
                if all(candidates(header, columns)):
                    raise
                refusals[name] = refusal if header else InputError("is empty")
                continue
            tables += 1
            yield from _blocks(text, separator, len(header), chosen)
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, csv.Error) as error:
        cause = getattr(error, "strerror", None) or f"is truncated, damaged or locked ({error})"
        raise InputError(cause) from None
    except pd.errors.ParserError as error:
        raise InputError(f"is truncated, or has an open quotation mark ({error})") from None
    if not tables:
        raise next(iter(refusals.values()), InputError("is an empty archive"))
    if refusals:
        notices.append(f"Files without coordinates of trips are left out: {', '.join(refusals)}.")


def _unpacked(path: Path) -> Iterator[tuple[str, Any]]:
    """Each file within, told by its content. None is opened before the size is known."""
    _refuse_if_large(path.stat().st_size)
    with path.open("rb") as file:
        if file.peek(4).startswith(b"PK"):
            with zipfile.ZipFile(file) as archive:
                if "xl/workbook.xml" in archive.namelist():
                    raise InputError("is an Excel workbook; save it as CSV")
                _refuse_if_large(sum(member.file_size for member in archive.infolist()))
                for name in archive.namelist():
                    # macOS adds a hidden file for each real one.
                    if not (name.endswith("/") or PurePosixPath(name).name.startswith(".")):
                        yield name, archive.open(name)
        elif file.peek(4).startswith(b"\x1f\x8b"):
            stream, size = gzip.GzipFile(fileobj=file), 0
            while block := stream.read(2**22):  # gzip does not state a size above 4 GiB
                _refuse_if_large(size := size + len(block))
            stream.seek(0)
            yield "", stream
        else:
            yield "", file


def _refuse_if_large(size: int) -> None:
    if size > LARGEST_GIB * 2**30:
        raise InputError(
            f"is too large: over {LARGEST_GIB:g} GiB unpacked; keep fewer months, or only the "
            "four columns of coordinates"
        )


def _encoding(stream: IO[bytes]) -> str:
    """Only the header's names depend on it, since digits are alike in all code pages."""
    start = stream.read(_LONGEST_LINE)
    stream.seek(0)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def _header(text: IO[str], columns: Sequence[str] | None) -> tuple[list[str], str]:
    """The first line that names all four coordinates, or else the likeliest, with its separator."""
    best: tuple[tuple[int, int], list[str], str] = (0, 0), [], ""
    for _ in range(_TITLE_LINES):
        line = text.readline(_LONGEST_LINE).strip("\n")
        for separator in _SEPARATORS if line.strip() else "":
            names = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            found = candidates(names, columns)
            if all(found):
                return names, separator
            merit = sum(map(bool, found)), len(names) * (separator != " ")
            best = (merit, names, separator) if merit > best[0] else best
    return best[1:]


class _Rows(io.TextIOBase):
    """The text below the header, without the rows of bare separators that a spreadsheet leaves."""

    def __init__(self, text: IO[str]) -> None:
        self._text = text

    def read(self, size: int | None = -1, /) -> str:
        while block := self._text.read(size or -1):
            if len(rest := self._text.readline(_LONGEST_LINE)) == _LONGEST_LINE:
                raise InputError(f"has a line of over {_LONGEST_LINE:,} characters; is it CSV?")
            if rows := _EMPTY_ROW.sub("", f"\n{block}{rest}".removesuffix("\n") + "\n")[1:]:
                return rows
        return ""


def _blocks(text: IO[str], separator: str, width: int, chosen: list[int]) -> Iterator[np.ndarray]:
    layout: dict[str, Any] = {"names": range(width), "usecols": chosen, "index_col": False}
    options = layout | {"sep": separator, "skipinitialspace": True, "low_memory": False}
    for block in pd.read_csv(_Rows(text), chunksize=_BLOCK_ROWS, **options):
        yield _numbers(block[chosen])


def _numbers(table: pd.DataFrame) -> np.ndarray:
    def numbers(column: pd.Series) -> np.ndarray:
        if column.dtype.kind not in "fiu":
            text = column.astype(str).str.strip().str.replace(",", ".").str.replace("−", "-")
            column = pd.to_numeric(text, errors="coerce")
        return column.to_numpy(float, na_value=np.nan)

    return np.column_stack([numbers(column) for _, column in table.items()])
