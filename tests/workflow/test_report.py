import re

import pytest

from selfreset.report.page import render_report
from selfreset.report.typeset import typeset
from selfreset.storage.netcdf import read_dataset, read_frame, write_dataset


@pytest.fixture(scope="module")
def page(quick):
    return (quick.results / "report.html").read_text(encoding="utf-8")


def test_the_report_needs_no_other_file(page):
    assert all(source.startswith("data:") for source in re.findall(r'src="(.*?)"', page))
    assert "url(" not in page and "<script" not in page


def test_each_claim_stands_under_its_figure(quick, page):
    for claim in read_frame(quick.results / "data/conclusions/claims.nc").itertuples():
        section = page.split(f'<section id="fig{claim.figure[0]}">')[1].split("</section>")[0]
        assert f'id="claim-{claim.id}"' in section and typeset(claim.claim) in section
    parts = ["verdicts", "fig1", "fig5", "readings", "verification", "provenance"]
    assert [name for name in re.findall(r'<section id="(\w+)"', page) if name in parts] == parts
    assert ">simulate_transition<" in page
    assert read_dataset(quick.results / "data/streets/munich.nc").attrs["checksum"] in page


def test_a_place_name_stays_text(quick, root, tmp_path):
    streets = read_dataset(quick.results / "data/streets/munich.nc")
    write_dataset(streets.assign_attrs(notice="<img src=x> & Co"), tmp_path / "streets.nc")
    page = render_report(
        pictures=[],
        studies=[],
        streets=[tmp_path / "streets.nc"],
        claims=quick.results / "data/conclusions/claims.nc",
        verification=quick.results / "data/conclusions/verification.nc",
        seed=1,
        readings=root / "workflow/report/readings.md",
        benchmarks=tmp_path,
        fingerprint="",
    )
    assert "&lt;img src=x&gt; &amp; Co" in page and "<img src=x>" not in page


def test_the_report_has_every_statement_and_both_tables(quick, page):
    claims = read_frame(quick.results / "data/conclusions/claims.nc")
    top = page.split('<section id="verdicts">')[1].split("</section>")[0]
    assert all(typeset(text) in top for text in claims["statement"][~claims["calibrated"]])
    assert "Other ways to count pairs" in page and "What the checks can catch" in page
