"""The conclusions of a made-up run."""

import pandas as pd
import pytest

from selfreset.claims.table import claims_table, joined
from selfreset.claims.verdict import Claim, Verdict
from selfreset.storage.tables import write_table


def _claim(name, verdict, **fields):
    numbers = {"paper": 2.3, "measured": 2.94, "error": 0.02, "exact": 2.83}
    words = {"claim": f"The claim {name}.", "rule": "A rule.", "note": f"A note on {name}."}
    return Claim(id=name, panel="a", verdict=Verdict(verdict), **numbers, **words, **fields)


@pytest.fixture
def claims():
    explained = {"quantity": "the critical $√ϱ$", "sensitivity": "It moves with $α$."}
    explained["tolerance"] = "± 0.1"
    paper = [
        _claim("holds", "reproduced", statement="For α < 2 & more.", revision="It was wider."),
        _claim("fails", "differs", statement="For α < 2 & more.", **explained),
        _claim("fitted", "reproduced", calibrated=True),
        _claim("guessed", "differs", own_question=True),
    ]
    extension = [
        _claim("expected", "qualitative", **explained),
        _claim("asked", "differs", own_question=True),
    ]
    return joined([claims_table(paper, "fig3", True), claims_table(extension, "ext3", False)])


@pytest.fixture
def tables(tmp_path):
    contents = {
        "pair_counting": {"count": ["-1 <b>", "ours"], "critical_root": [2.828427125, None]},
        "sensitivity": {"quantity": ["rate", "drift"], "smallest_error": [0.0123, float("inf")]},
        "further_numbers": {"value": [7]},
    }
    for name, columns in contents.items():
        table = pd.DataFrame(columns)
        table.attrs["note"] = f"A note on {name}, for α < 2."
        write_table(table, tmp_path / f"{name}.csv", tmp_path / f"{name}.md")
    return [str(tmp_path / f"{name}.csv") for name in contents]
