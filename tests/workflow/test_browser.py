"""Reads our pages in Chromium: on a phone in dark mode, and on a desktop in light mode."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import numpy as np
import pytest
from bs4 import BeautifulSoup

from selfreset.plotting.html import render_page

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")

FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    "--host-resolver-rules=MAP * ~NOTFOUND",  # a request is recorded, but never leaves
    *("--allow-file-access-from-files", "--virtual-time-budget=60000", "--dump-dom"),
]


@pytest.fixture
def read(tmp_path):
    """Returns what browser.html finds on these pages."""

    def in_browser(*urls):
        reader = Path(__file__).with_name("browser.html").as_uri()
        command = ["chromium", *FLAGS, f"--user-data-dir={tmp_path / 'profile'}"]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        command += [f"{reader}#{quote(json.dumps(urls))}"]
        shown = subprocess.run(command, capture_output=True, text=True, timeout=300).stdout
        views = json.loads(BeautifulSoup(shown, "html.parser").select_one("#found").text)
        assert len(views) == 2 * len(urls)
        return views

    return in_browser


@cache
def anchors(file):
    return {"", *re.findall(r'\sid="(.*?)"', file.read_text("utf-8", errors="replace"))}


def is_dead(link):
    parts = urlsplit(link)
    file = Path(unquote(parts.path))
    if parts.scheme != "file":
        return parts.scheme != "https"
    return not file.is_file() or unquote(parts.fragment) not in anchors(file)


def faults(views):
    """Each fault that a reader would meet, as its kind, its place and what it concerns."""
    found = set()
    for view in views:
        is_dark = max(map(int, re.findall(r"\d+", view["background"])[:3])) < 128
        kinds = {
            "hidden": view["hidden"],
            "dead link": filter(is_dead, view["links"]),
            "request": [url for url in view["requests"] if not url.startswith(("file:", "data:"))],
            "blank picture": view["blank"],
            "untitled picture": view["untitled"],
            "too wide": [view["spill"]] if view["spill"] else [],
            "wrong colours": [view["scheme"]] if is_dark != (view["scheme"] == "dark") else [],
        }
        place = f"{Path(view['url']).name} at {view['width']} px"
        found |= {(kind, place, str(each)) for kind, cases in kinds.items() for each in cases}
    return sorted(found)


def test_each_kind_of_fault_is_found(read, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        picture = f"http://127.0.0.1:{ours.getsockname()[1]}/a.png"
        (tmp_path / "template.html").write_text(
            f"""{{% extends "base.html" %}}{{% block body %}}
            <div class="wide"><table><tr><td class="number">{"claim " * 12}<td>differs</table></div>
            <a href="#nowhere">a</a> <a href="missing.html">b</a> <img src="{picture}" alt="c">
            {{% endblock %}}"""
        )
        page = tmp_path / "page.html"
        page.write_text(render_page(tmp_path / "template.html"), "utf-8")
        found = faults(read(page.as_uri()))
    phone, desktop = "page.html at 390 px", "page.html at 1400 px"
    assert ("hidden", phone, "differs") in found and ("hidden", desktop, "differs") not in found
    assert {(kind, Path(what).name) for kind, place, what in found if place == desktop} == {
        ("dead link", "page.html#nowhere"),
        ("dead link", "missing.html"),
        ("request", "a.png"),
        ("blank picture", "c"),
        ("untitled picture", "c"),
    }


def test_the_report(read, quick):
    views = read((quick.results / "report.html").as_uri())
    assert faults(views) == [] and all(view["results"] > 100 for view in views)


def test_the_answer_pages(read, tmp_path):
    np.savetxt(tmp_path / "times.csv", np.random.default_rng(1).lognormal(0, 1.5, 500))
    commands = {
        "restart": "times.csv --cap 30",
        "trips": "--generated-trips 2000 --vehicles 20 --requests 1000",
    }
    for name, words in commands.items():
        command = f"-m selfreset {name} {words} --page {name}.html".split()
        subprocess.run([sys.executable, *command], cwd=tmp_path, check=True)
    views = read(*((tmp_path / f"{name}.html").as_uri() for name in commands))
    assert faults(views) == [] and all(view["results"] for view in views)


def test_the_manual(read, root, tmp_path):
    docs, site = tmp_path / "docs", tmp_path / "site"
    shutil.copytree(root / "docs", docs, ignore=shutil.ignore_patterns("gallery"))
    shutil.copy(root / "README.md", tmp_path)
    build = [sys.executable, "-m", "sphinx", "-q", "-D", "plot_gallery=0", docs, site]
    subprocess.run(build, check=True)
    pages = [site / f"{page.stem}.html" for page in docs.glob("*.md")] + [site / "api.html"]
    search = f"{(site / 'search.html').as_uri()}?q=sr.first_passage"
    views = read(*(page.as_uri() for page in pages), search)
    assert faults(views) == []
    assert views[-1]["hits"][0] == "selfreset.first_passage"
