"""What the report says, given a run's conclusions."""

import re

import pandas as pd
import pytest

from selfreset import registry
from selfreset.claims.table import claims_table
from selfreset.claims.verdict import Claim, Verdict
from selfreset.errors import InputError
from selfreset.report.page import render_plugin_report, render_report
from selfreset.report.provenance import StudyRecord
from selfreset.report.tables import read_tables
from selfreset.storage.netcdf import write_frame


@pytest.fixture
def render(claims, root, tmp_path):
    check = {"study": "s", "job": "j", "identity": "i", "passed": True}
    checks = pd.DataFrame([check | dict.fromkeys(["measured", "error", "exact", "p_value"], 0.5)])
    checks.attrs["note"] = "A note."
    write_frame(checks, tmp_path / "checks.nc")
    write_frame(claims, tmp_path / "claims.nc")
    pictures = [tmp_path / "fig3.png", tmp_path / "ext3.png"]
    for picture in pictures:
        picture.write_bytes(b"")

    def run(**options):
        return render_report(
            pictures=pictures,
            studies=[],
            streets=[],
            claims=tmp_path / "claims.nc",
            verification=tmp_path / "checks.nc",
            readings=root / "workflow/report/readings.md",
            benchmarks=tmp_path / "benchmarks",
            seed=1,
            fingerprint="",
            **options,
        )

    return run


@pytest.fixture(autouse=True)
def figures_without_studies(monkeypatch):
    monkeypatch.setattr("selfreset.registry.Figure.studies", [])


def section(page, name):
    return page.split(f'<section id="{name}">')[1].split("</section>")[0]


def words(html):
    return " ".join(re.sub(r"<.*?>", " ", html, flags=re.DOTALL).split())


def test_it_opens_on_what_we_had_of_the_paper(render):
    header = words(render().split("<header>")[1].split("</header>")[0])
    assert all(part in header for part in ("preprint", "seen none of its figures", "found no code"))


def test_each_statement_is_listed_once_and_linked_to_its_figure(render):
    page = render()
    lists = re.findall(r'<ul class="glance">(.*?)</ul>', section(page, "verdicts"), re.DOTALL)
    fig3, ext3 = (registry.figures()[name].title for name in ("fig3", "ext3"))
    assert list(map(words, lists)) == [
        f"{fig3} differs For α &lt; 2 &amp; more. Numbers revised Fig. 3a",
        "reproduced The claim fitted. Numbers Fig. 3a",
        f"{ext3} qualitative The claim expected. Numbers Ext. 3a",
        f"{fig3} differs The claim guessed. Numbers Fig. 3a "
        f"{ext3} differs The claim asked. Numbers Ext. 3a",
    ]
    assert 'href="#claim-fails"' in lists[0]  # the claim that decides the statement
    assert 'href="#fig3-a"' in lists[0] and 'href="#ext3-a"' in lists[2]
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r' id="(.*?)"', page))
    assert "1 statement of the paper . 0 reproduced" in words(page.split("</header>")[0])


def test_a_link_to_a_panel_leads_to_its_place_in_the_picture(render, monkeypatch):
    panels = tuple(registry.Panel(letter, print) for letter in "abc")
    figure = registry.Figure(title="Three", mosaic="bb;ca", size=(8, 4), panels=panels)
    monkeypatch.setitem(registry.figures(), "fig3", figure)
    assert 'id="fig3-a" style="left: 50.0%; top: 50.0%; width: 50.0%; height: 50.0%"' in render()


def test_revised_criteria_stand_in_one_table(render):
    page = render()
    assert page.count("It was wider.") == section(page, "revisions").count("It was wider.") == 1


def test_a_number_stands_under_its_quantity_and_its_sensitivity_is_folded(render):
    shown, folded = section(render(), "differences").split("<details>")
    assert "The critical ϱ : paper 2.3 tolerance ± 0.1 measured 2.940 ± 0.020 exact 2.83" in words(
        shown
    )
    assert "evidence simulation A note" in words(shown)
    assert "<msqrt><mi>ϱ</mi></msqrt>" in shown
    assert "It moves with" in folded and "A rule." in folded


def test_our_own_questions_are_never_shown_as_the_papers(render):
    page = render()
    assert re.findall(r"The claim (\w+)", section(page, "differences")) == ["fails"]
    shown = words(section(page, "fig3"))
    assert "our own question The claim guessed." in shown
    assert "calibrated The claim fitted." in shown


def test_tables_stand_in_their_places_with_their_notes(render, tables):
    page = render(tables=[*tables, tables[0].replace(".csv", ".md")])
    assert words(section(page, "differences")).endswith(
        "count critical root -1 &lt;b&gt; 2.828 ours A note on pair_counting, for α &lt; 2."
    )
    assert "rate 1.2 % drift ∞ A note on sensitivity" in words(section(page, "verification"))
    assert words(section(page, "table-further_numbers")).startswith("Further numbers value 7")
    without = render()
    assert "Other ways to count" not in without and "What the checks can catch" not in without


def test_a_users_report_says_only_what_was_tested(monkeypatch, tmp_path):
    fixed = {"mine": {"rule": "mylab:lean"}, "plain": {"rule": "uniform"}, "walks": {}}
    records = {name: StudyRecord("particles", {}, fixed[name], {}) for name in fixed}
    monkeypatch.setattr("selfreset.report.page.study_record", records.get)
    numbers = dict.fromkeys(["measured", "error", "exact", "p_value"], 0.5)
    checks = pd.DataFrame({"study": ["mine", "mine", "plain"], "job": "", "identity": "i"})
    checks = checks.assign(passed=True, **numbers)
    checks.attrs["note"] = ""
    claim = Claim(id="a", claim="New.", measured=1, error=1, verdict=Verdict.REPRODUCED, rule="")
    page = render_plugin_report(
        plugin="mylab",
        **{name: [] for name in ("pictures", "plots", "tables", "streets")},
        studies=list(records),
        verdicts=claims_table([claim], "confinement", False),
        checks=checks,
        benchmarks=tmp_path,
        seed=1,
        fingerprint="",
    )
    shown = words(page.split("<body>")[1])
    assert "1 holds 0 in part" in shown and "holds New." in shown and "reproduced" not in shown
    assert "No check tests your own functions (mylab:lean)" in shown
    assert "1 of 1 checks passed in plain" in shown and "Nothing is checked in walks" in shown


def test_an_empty_table_is_refused_by_name(tmp_path):
    (tmp_path / "empty.csv").touch()
    with pytest.raises(InputError, match=r"empty\.csv is not a table"):
        read_tables([tmp_path / "empty.csv"])
