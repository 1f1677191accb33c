"""Files as people save them, bad input, the command and its page."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import selfreset as sr
from selfreset.cli.main import run

TIMES = np.round(np.random.default_rng(1).lognormal(0, 1.5, 300), 4)
BARE = "\n".join(map(str, TIMES))
TABLE = "\n".join(f"run {k};{min(time, 9)};{time > 9}" for k, time in enumerate(TIMES))


def saved(folder, text, encoding="utf-8", name="times.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (BARE, "utf-8-sig"),
        (BARE.replace("\n", ", "), "ascii"),
        (f"# in µs\n{BARE}\n\n", "cp1252"),
        (f"Times of the solver\n{BARE}".replace(".", ",").replace("\n", "\r\n"), "utf-16"),
    ],
)
def test_a_bare_column_however_it_was_saved(tmp_path, text, encoding):
    assert sr.restart(saved(tmp_path, text, encoding)).equals(sr.restart(TIMES))


def test_a_table_with_flags(tmp_path):
    capped = sr.restart(TIMES, cap=9)
    path = saved(tmp_path, f"name;Zeit;timeout\n{TABLE}".replace(".", ","))
    assert sr.restart(path, censored="timeout").equals(capped)
    assert sr.restart(saved(tmp_path, TABLE), column=2, censored=3).equals(capped)
    assert sr.restart(saved(tmp_path, f"name;time;Censored\n{TABLE}")).equals(capped)
    assert sr.restart(pd.DataFrame({"t": np.minimum(TIMES, 9), "censored": TIMES > 9})).equals(
        capped
    )


def test_a_spoilt_first_time_is_not_lost_in_silence(tmp_path):
    assert "heading: 'about 2.5'" in sr.restart(saved(tmp_path, f"about 2.5\n{BARE}")).notes


def test_bad_times_are_counted_and_named(tmp_path):
    path = saved(tmp_path, f"time\n{BARE}\n-2\ncrashed\nnan")
    with pytest.warns(UserWarning, match="Left out"):
        advice = sr.restart(path)
    assert "1 negative time of 303 (line 302: '-2')" in advice.notes
    assert "2 unreadable times of 303 (line 303: 'crashed', line 304: 'nan')" in advice.notes
    assert advice.equals(sr.restart(TIMES))


@pytest.mark.parametrize(
    ("keywords", "problem"),
    [
        ({"times": []}, "at least two"),
        ({"times": [0, 0]}, "not all 0"),
        ({"times": [1, 2, np.inf]}, "needs a cap"),
        ({"times": [1, 1e300]}, "between"),
        ({"times": np.ones((3, 3))}, "one list"),
        ({"times": np.array([1, 2], "timedelta64[s]")}, "plain numbers"),
        ({"times": "no such file.csv"}, "no such file.csv: No such file"),
        ({"censored": [True]}, "a flag for each"),
        ({"censored": np.full(300, 2)}, "1 or 0"),
        ({"column": "t"}, "only a file or a table"),
        ({"overhead": -1}, "overhead: "),
        ({"rates": [1, 0]}, "rates: "),
        ({"cap": "soon"}, "cap: "),
    ],
)
def test_bad_input(keywords, problem):
    with pytest.raises(sr.InputError, match=problem):
        sr.restart(**{"times": TIMES} | keywords)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2**30)
    with pytest.raises(sr.InputError, match="too large"):
        sr.restart(path)


def test_the_command_asks_for_the_column(tmp_path):
    path = str(saved(tmp_path, "seed,time\n1,0.5\n2,0.7\n"))
    with pytest.raises(sr.InputError, match=r"\(seed, time\); name one with --column"):
        run(["restart", path])
    with pytest.raises(sr.InputError, match="no column 'tim', only seed, time"):
        run(["restart", path, "--column", "tim"])


def test_the_command_answers_and_compiles_nothing(tmp_path):
    path = saved(tmp_path, f"time\n{BARE}\n<script>", name="<b>.csv")
    program = "import sys; from selfreset.cli.main import run; run(sys.argv[1:]); "
    program += "assert 'numba' not in sys.modules"
    files = ["--page", tmp_path / "answer.html", "-o", tmp_path / "answer.nc"]
    said = subprocess.check_output(
        [sys.executable, "-c", program, "restart", path, *files],
        text=True,
        stderr=subprocess.STDOUT,
    )
    answer, page = xr.load_dataset(files[3]).answer, files[1].read_text()
    assert answer.startswith("Yes") and said.startswith(answer) and answer in page
    assert "line 302: '<script>'" in said
    assert page.count('src="data:image/png') == 3
    assert "<script>" not in page and "<b>.csv" not in page and "http" not in page
