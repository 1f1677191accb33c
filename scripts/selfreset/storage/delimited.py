"""Reads tables of text as people save them: any usual packing, encoding, separator and title.

Cells stay text, and each row keeps the number of its line, so that none is dropped in silence.
"""

import bz2
import codecs
import csv
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from itertools import chain, pairwise
from os import PathLike
from pathlib import Path, PurePosixPath
from statistics import median_low, mode
from typing import Any

import numpy as np
import pandas as pd

from selfreset.errors import InputError

DEEPEST = 4  # archives within each other
_BLOCK, _LONGEST_LINE = 2**22, 100_000  # characters
_BLOCK_ROWS, _SAMPLE, _LINES_OF_A_CELL = 100_000, 100, 20
_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_DAMAGE = OSError, EOFError, RuntimeError, csv.Error, zlib.error, lzma.LZMAError, zipfile.BadZipFile
_NO_SEPARATOR = "\x1f"
_PADDING = ',;\t| "\xa0'
_COMMENT = re.compile(r"\s*[#%](?!\d|[A-Z/0]+[!?]|N/A|NV)")  # but no spreadsheet's #DIV/0!
_VALUE = re.compile(
    r"[-+−]?[.,]?\d[\d.,．:]*(e[-+]?\d+)?[a-zµ]?s?|-?inf|nan|#?n/?a|#.*[!?]", re.IGNORECASE
)
_DIGIT = re.compile(r"\d")
_QUOTED = re.compile(r'(?<![^,;\t| ])"(?:[^"]|"")*+"(?![^,;\t| ])')

# A file that is not UTF-8 may only show it far down, so each such byte is read as Windows has it.
codecs.register_error(
    "selfreset.cp1252",
    lambda bad: (bad.object[bad.start : bad.end].decode("cp1252", "replace"), bad.end),  # type: ignore[union-attr]
)


def read_table(path: str | PathLike[str], largest_gib: float) -> pd.DataFrame:
    """All columns as text, by line number. ``attrs["titles"]`` are the lines above the table."""
    reader = Reader(largest_gib)
    blocks = list(reader.blocks(path))
    if not blocks:
        raise InputError(next(iter(reader.unread.values()), "has no row with a number"))
    table = pd.concat(blocks).fillna("").map(str.strip)
    table.attrs = {"titles": reader.titles}
    return table


def numbers(cells: pd.Series) -> np.ndarray:
    """NaN where a cell is no number. The whole column shows what its commas and points mean.

    >>> numbers(pd.Series(["1,5", "1.200,5", "n/a"])), numbers(pd.Series(["950", "1,200"]))
    (array([   1.5, 1200.5,    nan]), array([ 950., 1200.]))
    """
    try:
        return cells.to_numpy(float, na_value=np.nan)
    except (ValueError, TypeError):
        codes, distinct = pd.factorize(cells.fillna("").astype(str))
    text = pd.Series(distinct, dtype=object).str.normalize("NFKC").str.strip().str.replace("−", "-")
    text = text.str.replace(r"(?<=\d)[ '’](?=\d{3}\b)", "", regex=True)
    for mark, other, proof in ((",", ".", r"\.|^-?\d+$"), (".", ",", ",")):
        marked = text[text.str.contains(mark, regex=False)]
        grouped = marked.str.fullmatch(rf"-?[1-9]\d?\d?(\{mark}\d{{3}})+(\{other}\d+)?")
        if grouped.all() and text.str.contains(proof).any():
            text = text.str.replace(mark, "")
    return pd.to_numeric(text.str.replace(",", "."), errors="coerce").to_numpy(float)[codes]


class Reader:
    """Reads each table of a file or archive in blocks, and notes the lines that are no rows.

    ``pick`` is given a line's cells. If they are a header, it returns the indices of the columns
    to read, by the names that they shall have. Without it the header is guessed, and all are read.
    """

    def __init__(
        self, largest_gib: float, pick: Callable[[Any], Mapping[str, int]] | None = None
    ) -> None:
        self.largest_gib, self.pick, self._unpacked_bytes = largest_gib, pick, 0
        self.titles: list[str] = []
        self.comments = 0
        self.unread: dict[str, str] = {}  # why a file gave no table
        self.headers: dict[str, list[str]] = {}  # the likely header, where `pick` took none

    def blocks(self, path: str | PathLike[str] | pd.DataFrame) -> Iterator[pd.DataFrame]:
        """Their ``attrs`` hold the ``file``, all its ``names``, and each column's ``header``."""
        if isinstance(path, pd.DataFrame):
            if not (picked := self._picked(names := list(map(str, path)))):
                self.headers[""] = names
            for first in range(0, len(path) if picked else 0, _BLOCK_ROWS):
                yield _block("", names, picked, path.iloc[first : first + _BLOCK_ROWS])
            return
        try:
            with Path(path).expanduser().open("rb") as file:
                self._count(size := Path(file.name).stat().st_size)
                for name, stream in self._files("", file, size, 0):
                    if encoding := _encoding(stream.peek(1024)[:1024]):
                        text = io.TextIOWrapper(stream, encoding, "selfreset.cp1252")
                        yield from self._tables(name, _lines(text))
                    else:
                        self.unread[name] = "is no text; save it as CSV"
        except _DAMAGE as error:
            cause = getattr(error, "strerror", None) or f"is truncated, damaged or locked ({error})"
            raise InputError(cause) from None

    def _count(self, size: int) -> None:
        self._unpacked_bytes += size
        if self._unpacked_bytes > self.largest_gib * 2**30:
            limit = f"over {self.largest_gib:g} GiB unpacked"
            raise InputError(f"is too large: {limit}; keep fewer rows or columns")

    def _files(self, name: str, file: Any, size: int, depth: int) -> Iterator[tuple[str, Any]]:
        """Each file within, told by its content. None is read before its size is known."""
        if depth > DEEPEST:
            raise InputError(f"has archives within each other, over {DEEPEST} deep; unpack it")
        start = file.peek(8)
        packer = next((each for mark, each in _COMPRESSED.items() if start.startswith(mark)), None)
        if start.startswith((b"PK\3\4", b"PK\5\6")):
            archive = zipfile.ZipFile(file)
            if {"xl/workbook.xml", "content.xml"} & {*archive.namelist()}:
                self.unread[name] = "is an Excel or Calc workbook; save it as CSV"
                return
            members = sorted(archive.infolist(), key=lambda member: member.header_offset)
            self._count(sum(member.file_size for member in members) - size)
            for member in members:
                path = PurePosixPath(name, member.filename)
                if not (member.is_dir() or path.name.startswith(".")):  # macOS adds hidden files
                    inner = io.BufferedReader(archive.open(member))  # type: ignore[type-var]
                    yield from self._files(str(path), inner, member.file_size, depth + 1)
        elif packer:
            self._count(-size)
            stream = packer.open(file)
            while block := stream.read(_BLOCK):  # these formats do not state their size
                self._count(len(block))
            size = stream.tell()
            stream.seek(0)
            yield from self._files(name, stream, size, depth + 1)
        else:
            yield name, file

    def _tables(self, name: str, blocks: Iterator[dict[int, str]]) -> Iterator[pd.DataFrame]:
        if not (first := next(blocks, None)):
            self.unread[name] = "is empty"
            return
        sample = dict(list(first.items())[:_SAMPLE])
        found = (each for at, line in sample.items() if (each := self._header(at, line)))
        top, separator, names = next(found, None) or _guessed_header(sample)
        if not self._picked(names):
            self.unread[name], self.headers[name] = "has no such columns", names
            return
        above = [first.pop(at) for at in sample if at <= top]
        self.titles += [line for line in above[: -1 if any(names) else None] if _is_title(line)]
        for block in chain([first], blocks):
            rows: dict[int, str] = {}
            for at, line in block.items():
                if line[0] in "#% " and _COMMENT.match(line):
                    self.comments += 1
                    continue
                # Files that were joined have further headers, perhaps with other columns.
                if not _DIGIT.search(line) or (
                    names[-1] in line and any(names) and all(each in line for each in names)
                ):
                    cells = _cells(line, separator)
                    same = any(names) and sorted(cells) == sorted(names)
                    again = (at, separator, cells) if same else None
                    if header := again or self._header(at, line):
                        yield from self._parsed(name, rows, separator, names)
                        rows, (_, separator, names) = {}, header
                        continue
                rows[at] = line
            yield from self._parsed(name, rows, separator, names)

    def _header(self, at: int, line: str) -> tuple[int, str, list[str]] | None:
        for separator in ",;\t| ":
            if self.pick and self._picked(names := _cells(line.lstrip("#%"), separator)):
                return at, separator, names
        return None

    def _parsed(
        self, file: str, rows: dict[int, str], separator: str, names: list[str]
    ) -> Iterator[pd.DataFrame]:
        if not rows:
            return
        lines = list(rows.values())
        sample = [_cells(line, separator) for line in lines[:_SAMPLE]]
        width = median_low(map(len, sample))
        # R names no column for its row names.
        if width == len(names) + 1 and any(row[-1] for row in sample):
            names = ["", *names] if len({row[0] for row in sample}) == len(sample) else names
        width = max(width, len(names))
        picked = self._picked(names)
        # A header of ours, with a spare column, lets pandas take rows of any length.
        text = "\n".join([separator.join(map(str, range(width + 1))), *lines])
        options: dict[str, Any] = {"sep": r"\s+" if separator == " " else separator}
        options |= {"usecols": {*picked.values(), width}, "index_col": False, "na_filter": False}
        options |= {"dtype": object, "skipinitialspace": True, "skip_blank_lines": False}
        index = np.fromiter(rows, int)
        try:
            table = pd.read_csv(io.StringIO(text), **options).set_axis(index)
        except ValueError:  # a quotation mark has swallowed lines
            table = pd.read_csv(io.StringIO(text.replace('"', "")), **options).set_axis(index)
        # The cells of a row that is too long may have shifted, so each gets the whole line.
        if len(long := index[table[str(width)] != ""]):
            table.loc[long] = np.array([[rows[at]] * table.shape[1] for at in long], object)
        yield _block(file, names, picked, table.rename(columns=int).reindex(columns=range(width)))

    def _picked(self, names: list[str]) -> Mapping[str, int]:
        if self.pick:
            return self.pick(tuple(names))
        return {
            name if name and name not in names[:index] else f"{name} {index + 1}".strip(): index
            for index, name in enumerate(names)
        }


def _block(
    file: str, names: list[str], picked: Mapping[str, int], table: pd.DataFrame
) -> pd.DataFrame:
    block = table.iloc[:, list(picked.values())].set_axis(list(picked), axis=1)
    block.attrs = {"file": file, "names": names, "header": {k: names[i] for k, i in picked.items()}}
    return block


def _encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[:4].count(0) == 2 and start[0:1] != start[1:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8" if len(re.findall(rb"[\0-\x08]", start)) < 3 else None


def _lines(text: io.TextIOWrapper) -> Iterator[dict[int, str]]:
    """Blocks of the lines that are not empty, by number. Each has its quotation marks in pairs."""
    first = 1
    while block := text.read(_BLOCK):
        for _ in range(_LINES_OF_A_CELL):
            block += text.readline(_LONGEST_LINE)
            if block.count('"') % 2 == 0:
                break
        for invisible in "\0\ufeff\x1a" + _NO_SEPARATOR:
            block = block.replace(invisible, "")
        lines = block.removesuffix("\n").split("\n")
        if max(map(len, lines)) >= _LONGEST_LINE:
            raise InputError(f"has a line of over {_LONGEST_LINE:,} characters; is it CSV?")
        odd = [at for at, line in enumerate(lines) if line.count('"') % 2]
        for at, end in pairwise([*odd, len(lines) + _LINES_OF_A_CELL]):
            joined = " ".join(lines[at : end + 1]) if end - at < _LINES_OF_A_CELL else '"'
            if lines[at] and '"' not in _QUOTED.sub("", joined):  # a cell with line breaks
                lines[at : end + 1] = [joined] + [""] * (end - at)
            else:
                lines[at] = re.sub(f'({_QUOTED.pattern})|"', r"\1", lines[at])
        # A line of just "" is how a bare column says that a value is missing.
        filled = (
            each for each in enumerate(lines, first) if each[1].strip(_PADDING) or each[1] == '""'
        )
        if kept := dict(filled):
            yield kept
        first += len(lines)


def _cells(line: str, separator: str) -> list[str]:
    line = line.strip() if separator == " " else line
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells] or [""]


def _is_title(line: str) -> bool:
    return not _COMMENT.match(line) and not line.strip('"').startswith("sep=")


def _guessed_separator(lines: list[str], body: list[str]) -> str:
    for separator in "\t;|, ":
        if (width := median_low(len(_cells(line, separator)) for line in body)) == 1:
            continue
        # Between digits a comma is a decimal mark, unless a header names that many columns.
        words = [word for line in body for word in line.split()]
        decimal = median_low(bool(re.fullmatch(r"[-−]?[\d.]+,\d+(e.*)?|\d+", w)) for w in words)
        decimal &= not any(re.search(r"\.(?!\d{3}[.,])\d+,|,\d+,", word) for word in words)
        named = (line.rstrip(",") for line in lines if re.search(r"[^\W\d][^,]*,[^\d ]", line))
        if separator != "," or not decimal or any(line.count(",") + 1 == width for line in named):
            return separator
    return _NO_SEPARATOR


def _guessed_header(sample: dict[int, str]) -> tuple[int, str, list[str]]:
    """The last line that is no row, the separator, and the names, which may be empty."""
    lines = {at: line for at, line in sample.items() if _is_title(line)} or sample
    body = list(lines.values())[len(lines) // 2 :]
    separator = _guessed_separator(list(sample.values()), body)

    def words(line: str) -> int:
        return sum(not _VALUE.fullmatch(cell) for cell in _cells(line, separator) if cell)

    width = mode(len(_cells(line, separator)) for line in body)
    usual = median_low(map(words, body))
    rows = (at for at, line in lines.items() if words(line) <= usual and _DIGIT.search(line))
    rows = (at for at in rows if any(map(_VALUE.fullmatch, _cells(lines[at], separator))))
    first = next(rows, max(lines) + 1)
    above = [at for at in sample if at < first and words(sample[at])]
    heads = {at: _cells(sample[at].lstrip("#% "), separator) for at in above}
    fitting = [at for at in above if at in lines or (at == above[-1] and "sep=" not in sample[at])]
    fitting = [at for at in fitting if width - 1 <= sum(map(bool, heads[at])) <= width]
    fitting = [at for at in fitting if at in lines or len(heads[at]) == width]
    if not fitting:
        return max(above, default=0), separator, [""] * width
    top = max(fitting, key=lambda at: (at in lines, words(sample[at]), at))
    return top, separator, heads[top]
