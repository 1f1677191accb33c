import os
import re
import shutil
import subprocess

import pytest

from selfreset.report.page import render_report
from selfreset.report.typeset import typeset
from selfreset.storage.netcdf import read_dataset, read_frame, write_dataset

MEASURE = """<iframe src="report.html" style="width: %dpx; height: 900px; border: 0" onload="
  const page = this.contentDocument;
  page.querySelectorAll('details').forEach(part => part.open = true);
  const spill = page.documentElement.scrollWidth - page.documentElement.clientWidth;
  const shown = [...page.images].filter(image => image.naturalWidth > 0).length;
  document.title = `spill ${spill}, pictures ${shown}`"></iframe>"""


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


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
@pytest.mark.parametrize("width", [360, 1400])
def test_the_report_fits_the_screen(page, tmp_path, width):
    (tmp_path / "report.html").write_text(page, encoding="utf-8")
    (tmp_path / "frame.html").write_text(MEASURE % width)
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]
    flags += [
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]
    flags += ["--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    command = ["chromium", *flags, "--dump-dom", (tmp_path / "frame.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    assert "<title>spill 0, pictures 5</title>" in shown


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
