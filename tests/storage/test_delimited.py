import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset import InputError
from selfreset.storage import delimited
from selfreset.storage.delimited import numbers, read_table


def zipped(data):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("table.csv", data)
        archive.writestr("__MACOSX/._table.csv", b"\0\5")
    return file.getvalue()


PACKERS = [zipped, gzip.compress, bz2.compress, lzma.compress]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    def read(data, largest_gib=1):
        path = tmp_path_factory.mktemp("table") / "table"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read_table(path, largest_gib)

    return read


@given(
    names=st.sampled_from([["time"], ["time", "flag"], ["Straße", "time", "flag"]]),
    separator=st.sampled_from(",;\t| "),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    title=st.sampled_from(["", "Läufe im März 2024, alle\n\n", "# a, b; c\n", "sep=;\n"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    packers=st.lists(st.sampled_from(PACKERS), max_size=3),
)
def test_a_table_reads_alike_however_it_was_saved(
    read, names, separator, decimal, encoding, title, end, packers
):
    table = pd.DataFrame({"Straße": 'Süd; "1", 2', "time": np.arange(9) / 8, "flag": 1})[names]
    text = title + table.to_csv(index=False, sep=separator, decimal=decimal)
    data = text.replace("\n", end).encode(encoding)
    for pack in packers:
        data = pack(data)
    found = read(data)
    assert list(found) == names and numbers(found["time"]).tolist() == table["time"].tolist()


@pytest.mark.parametrize(
    ("text", "column", "cells"),
    [
        ("1.5\n\n# later\n2\n#N/A\n", "1", {1: "1.5", 4: "2", 5: "#N/A"}),
        ("Times, in s\n1,5\n2\n3,25\n", "Times, in s", {2: "1,5", 3: "2", 4: "3,25"}),
        ('sep=,\n２．５\n""\n3s\n', "1", {2: "２．５", 3: "", 4: "3s"}),
        ("time\nn/a\n1\n2\n", "time", {2: "n/a", 3: "1", 4: "2"}),
        ("time,flag\n12,0\n15,1\n", "time", {2: "12", 3: "15"}),
        ("1.5,0\n2.5,1\n", "1", {1: "1.5", 2: "2.5"}),
        ("1,5 0\n2,5 1\n", "1", {1: "1,5", 2: "2,5"}),
        ("# run 7\n# time flag\n 1e+00   0\n 2e+00   1\n", "time", {3: "1e+00", 4: "2e+00"}),
        ("# from my second run\n1 0\n2 1\n", "2", {2: "0", 3: "1"}),
        ("a;b\nlate;0\n1;0\n2;1\n3;1\n", "a", {2: "late", 3: "1", 4: "2", 5: "3"}),
        ("a,b\n1,2\n3\n4,5,6\n7,8\n9,0\n", "b", {2: "2", 3: "", 4: "4,5,6", 5: "8", 6: "0"}),
        ("a,b,\n1,2\n3,4\n", "b", {2: "2", 3: "4"}),
        ("a,b\n1,2,\n3,4,\n", "b", {2: "2", 3: "4"}),
        ('"a" "b"\n"1" 5 6\n"2" 7 8\n', "a", {2: "5", 3: "7"}),
        ("PK_ID,b\n1,2\nb,PK_ID\n4,3\n", "b", {2: "2", 4: "4"}),
        ('a\tb\n"x\t1\ny\t2\n"x\t3\n', "b", {2: "1", 3: "2", 4: "3"}),
        ('a,b\n"x,\ny",1\nz,2\nz,3\n', "b", {2: "1", 4: "2", 5: "3"}),
        ('a,b,c\n1,x",2,"y\n1,x,3\n1,x,4\n', "a", {2: '1,x",2,"y', 3: "1", 4: "1"}),
    ],
)
def test_each_row_keeps_its_line(read, text, column, cells):
    assert read(text)[column].to_dict() == cells


@given(st.text('12,;."\n \t#a', max_size=60))
def test_any_text_is_read_or_refused(read, text):
    try:
        assert read(text).index.is_unique
    except InputError as error:
        assert str(error).startswith(("is ", "has "))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234", "2,500"], [1.234, 2.5]),
        (["1,234", "950"], [1234, 950]),
        (["1,234.5", "0.5"], [1234.5, 0.5]),
        (["1.234", "0,5"], [1234, 0.5]),
        (["48,137", "48.1", "11,57"], [48.137, 48.1, 11.57]),
        (["−1 234,5", "x", ""], [-1234.5, np.nan, np.nan]),
    ],
)
def test_a_column_shows_what_its_marks_mean(cells, values):
    np.testing.assert_equal(numbers(pd.Series(cells)), values)


@pytest.mark.parametrize("pack", PACKERS)
def test_an_archive_is_limited_and_must_be_whole(read, pack):
    data = pack(b"1.5\n" * 2000)
    with pytest.raises(InputError, match="too large"):
        read(zipped(data), 2**-18)
    with pytest.raises(InputError, match="truncated"):
        read(data[:30])
    for _ in range(delimited.DEEPEST):
        data = pack(data)
    with pytest.raises(InputError, match="deep"):
        read(data)


@pytest.mark.parametrize(("data", "cause"), [(b"\n,,\n", "empty"), (bytes(range(99)), "no text")])
def test_what_is_no_table_is_refused(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)
