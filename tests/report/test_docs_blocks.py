"""The blocks of the docs that a run fills."""

import pytest

from selfreset.errors import InputError
from selfreset.manual.results import files_from_results
from selfreset.manual.speed import with_benchmark
from selfreset.report.tables import read_tables


def blocks(*names):
    return "".join(f"Prose.\n\n<!-- {name} -->\nOld {name}.\n<!-- /{name} -->\n" for name in names)


def block(text, name):
    return text.split(f"<!-- {name} -->\n")[1].split(f"<!-- /{name} -->")[0].splitlines()


@pytest.fixture
def refresh(claims, tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "README.md").write_text(blocks("answer"))
    findings = blocks("tally", "differences", "pair-counting", "revisions")
    (tmp_path / "docs/findings.md").write_text(findings)
    (tmp_path / "docs/extensions.md").write_text(blocks("ext3", "ext4"))

    def run(figures=("fig3", "ext3"), tables=()):
        pages = files_from_results(tmp_path, claims, list(figures), read_tables(tables))
        for path, text in pages.items():
            path.write_text(text, encoding="utf-8")
        return list(pages.values())

    return run


def test_the_findings_get_the_tally_the_differences_and_the_counts_of_pairs(refresh, tables):
    assert block(refresh()[0], "pair-counting") == ["Old pair-counting."]
    findings = refresh(tables=tables)[0]
    assert [line.split(":")[0] for line in block(findings, "tally")[:2]] == [
        "- 1 statement of the paper",
        "- 1 calibrated claim, which is no test",
    ]
    assert block(findings, "differences")[2:] == [
        "| Fig. 3a. The claim fails. | differs | the critical √ϱ | 2.3 "
        "| 2.940 ± 0.020 (tolerance ± 0.1) | 2.83 |"
    ]
    assert block(findings, "revisions")[2:] == ["| Fig. 3a | holds | It was wider. |"]
    assert block(findings, "pair-counting")[2:] == [
        r"| -1 \<b> | 2.828 |",
        "| ours |  |",
        "",
        r"A note on pair_counting, for α \< 2.",
    ]


def test_an_extension_gets_its_own_rows_and_the_others_keep_theirs(refresh):
    page = refresh()[1]
    _, _, *rows = filter(None, block(page, "ext3"))
    assert [row.split(" | ")[0] for row in rows[:2]] == [
        "| 1. The claim expected.",
        "| 2. Our own question: The claim asked.",
    ]
    assert rows[2:] == [
        "- **1.** A note on expected.",
        "- **2.** A note on asked.",
    ]
    assert block(page, "ext4") == ["Old ext4."] and "fig3" not in page


def test_a_figure_that_the_page_lacks_gets_one_section(refresh):
    first, second = (refresh(figures=["ext3", "ext5"]) for _ in range(2))
    assert first == second
    assert first[1].count("## 5. Where cooperative search wins") == 1
    assert "(images/ext5.png)" in first[1]


def test_a_missing_block_is_named(refresh, tmp_path):
    (tmp_path / "README.md").write_text(blocks("tally"))
    with pytest.raises(InputError, match=r"README\.md lacks the lines <!-- answer -->"):
        refresh()


def test_the_short_table_of_speeds_gives_the_range_of_its_rows(tmp_path):
    rows = [
        '"One request, 100 vehicles",0.512,draws',
        '"One request, many",1234,draws',
        "Other,9,s",
        '"Bias, default step, a trap",0.123,± 0.20 %',
    ]
    (tmp_path / "bench.csv").write_text("\n".join(["what,measured,unit", *rows]), "utf-8")
    (tmp_path / "bench.md").write_text("The whole table.")
    (tmp_path / "page.md").write_text(blocks("speed", "bias", "bench"))
    page = with_benchmark(tmp_path / "page.md", tmp_path)
    assert block(page, "speed")[2:] == [
        "| What does a request for a trip cost? | 0.51 to 1,200 draws |"
    ]
    assert block(page, "bias")[2:] == ["| a trap | +0.12 ± 0.20 % |"]
    assert block(page, "bench") == ["The whole table."]
