"""Statements are counted, not rows; and what is no test of the paper is counted apart."""

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from selfreset.claims.table import (
    claims_table,
    differences,
    joined,
    published,
    verdict_lines,
    write_claims,
)
from selfreset.claims.tally import Group, statements, tally, tally_lines
from selfreset.claims.verdict import Claim, Verdict
from selfreset.storage.netcdf import read_frame, write_frame

YES, PARTLY, NO, OPEN = Verdict


def table_of(*rows, figure="fig2"):
    numbers = {"paper": 1.0, "measured": 2.0, "error": 0.1, "rule": "A rule."}
    claims = [
        Claim(id=f"{figure}-{n}", claim=f"Claim {n}.", verdict=verdict, **numbers, **fields)
        for n, (verdict, fields) in enumerate(rows)
    ]
    return claims_table(claims, figure, in_paper=figure.startswith("fig"))


def headline(table):
    return tally(statements(table).get(Group.PAPER, []))


def test_each_group_has_its_own_line(tmp_path):
    tails, density = {"statement": "Tails."}, {"statement": "Density."}
    paper = table_of(
        *[(YES, tails), (YES, tails), (NO, density), (YES, density), (PARTLY, {})],
        *[(YES, tails | {"calibrated": True})] * 2,
        (NO, {"own_question": True}),
    )
    extension = table_of((OPEN, tails), (YES, {"own_question": True}), figure="ext1")
    write_frame(joined([paper, extension]), tmp_path / "claims.nc")
    stored = read_frame(tmp_path / "claims.nc")
    counts = "{} reproduced, {} qualitative, {} differs, {} inconclusive".format
    assert tally_lines(stored) == [
        f"3 statements of the paper: {counts(1, 1, 1, 0)}",
        f"2 calibrated claims, which are no test: {counts(2, 0, 0, 0)}",
        f"1 statement or conjecture of the paper, in the extensions: {counts(0, 0, 0, 1)}",
        f"2 questions of our own, not the paper's: {counts(1, 0, 1, 0)}",
    ]
    assert [row["id"] for row in differences(stored)] == ["fig2-2", "fig2-4"]


ROWS = st.lists(
    st.tuples(
        st.sampled_from(Verdict), st.fixed_dictionaries({"statement": st.sampled_from("abc")})
    ),
    min_size=1,
    max_size=6,
)


@settings(max_examples=20)
@given(ROWS, st.sampled_from(Verdict))
def test_no_further_row_on_a_statement_adds_a_success(rows, verdict):
    before, same = headline(table_of(*rows)), rows[0][1]
    assert headline(table_of(*rows, rows[0])) == before
    assert headline(table_of(*rows, (verdict, same)))["reproduced"] <= before["reproduced"]
    apart = [(verdict, same | {flag: True}) for flag in ("calibrated", "own_question")]
    assert headline(table_of(*rows, *apart)) == before


def test_the_new_columns_follow_the_released_ones():
    table = published(table_of((YES, {}), (YES, {"statement": "Tails.", "calibrated": True})))
    released = ["id", "figure", "claim", "paper", "measured", "error", "exact", "verdict", "note"]
    released += ["statement", "calibrated", "own_question", "quantity"]
    assert list(table) == [*released, "evidence", "revised", "tolerance"]
    assert table["statement"].tolist() == ["Claim 0.", "Tails."]
    assert pd.api.types.is_bool_dtype(table["calibrated"])


def test_the_console_marks_what_is_no_verdict_on_the_paper():
    table = table_of((NO, {"own_question": True}), (YES, {"calibrated": True}), (YES, {}))
    assert verdict_lines(table) == [
        "differs      Our own question: Claim 0. (2.00 ± 0.10)",
        "reproduced   Calibrated: Claim 1. (2.00 ± 0.10)",
        "reproduced   Claim 2. (2.00 ± 0.10)",
    ]


def test_a_users_claim_is_not_called_reproduced_but_keeps_its_value_in_the_table():
    table = table_of((YES, {"own_question": True}), (NO, {}), figure="confinement")
    assert verdict_lines(table) == [
        "holds        Claim 0. (2.00 ± 0.10)",
        "fails        Claim 1. (2.00 ± 0.10)",
    ]
    assert tally_lines(table) == ["2 claims of your own: holds 1, in part 0, fails 1, undecided 0"]
    assert published(table)["verdict"].tolist() == ["reproduced", "differs"]


def test_a_statement_is_marked_if_one_of_its_claims_is_calibrated():
    tails = {"statement": "Tails."}
    table = table_of((YES, tails), (YES, tails | {"calibrated": True}), (YES, {}))
    assert [each.marks for each in statements(table)[Group.PAPER]] == [["partly calibrated"], []]


def test_the_console_says_why_a_claim_is_not_reproduced():
    words = {"quantity": "the drop", "note": "The study needs two sizes."}
    table = table_of((OPEN, words), (PARTLY, words)).assign(measured=[float("nan"), 2])
    assert verdict_lines(table) == [
        "inconclusive Claim 0.",
        "             The study needs two sizes.",
        "qualitative  Claim 1.",
        "             Measured the drop: 2.00 ± 0.10",
        "             The study needs two sizes.",
    ]


def test_tables_and_the_console_name_the_quantity_in_plain_text(tmp_path):
    words = {"quantity": "the exponent $γ$", "note": "At $α = 2$.", "sensitivity": "By $10⁻³$."}
    table = table_of((YES, words | {"exact": 2.0123456})).assign(measured=2.0456789)
    assert verdict_lines(table) == [
        "reproduced   Claim 0.",
        "             Measured the exponent γ: 2.05 ± 0.10; theory gives 2.01",
    ]
    write_claims(table, tmp_path / "claims.csv", tmp_path / "claims.md")
    row = pd.read_csv(tmp_path / "claims.csv").iloc[0]
    assert (row["quantity"], row["measured"]) == ("the exponent γ", 2.0456789)
    assert row["note"] == "At α = 2. By 10⁻³. Rule: A rule."
    assert "| 2.05 | 0.10 | 2.01 |" in (tmp_path / "claims.md").read_text("utf-8")


def test_theory_and_revisions_are_shown_and_still_count():
    table = table_of((YES, {"evidence": "theory", "revision": "It gave $1$."}), (YES, {}))
    rows = published(table)
    assert rows[["evidence", "revised"]].values.tolist() == [
        ["theory", True],
        ["simulation", False],
    ]
    assert "Revised: It gave 1." in rows["note"][0] and "Revised" not in rows["note"][1]
    assert "[theory, revised]" in verdict_lines(table)[0]
    assert tally_lines(table)[0].startswith("2 statements of the paper")
