"""Builds the manual as a site that needs no network: sphinx-build -W docs results/site"""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

import selfreset

project = html_title = "selfreset"
version = selfreset.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["examples"]
default_role = "py:obj"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
maximum_signature_line_length = 1000
toc_object_entries = False
html_theme = "furo"
html_math_renderer = "mathml"
html_show_copyright = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
sphinx_gallery_conf = {
    "examples_dirs": "examples",
    "gallery_dirs": "gallery",
    "filename_pattern": "",
    "within_subsection_order": "FileNameSortKey",
    "run_stale_examples": True,  # an example can break without being edited
    "reset_modules": ("matplotlib",),
    "download_all_examples": False,
    "write_computation_times": False,
}

_log = getLogger(__name__)


def _adapt_links(app: Sphinx, name: str, source: list[str]) -> None:
    """The README is the front page, and the folder of examples becomes the gallery."""
    if name == "index":
        readme = Path(app.srcdir, "../README.md").read_text("utf-8").replace("](docs/", "](")
        source[0] = readme + source[0].partition("<!-- contents -->")[2]
    source[0] = source[0].replace("](../README.md", "](index.md")
    source[0] = source[0].replace("](examples)", "](gallery/index.rst)")


def _check_docstring(_: Sphinx, kind: str, name: str, *rest: Any) -> None:
    lines = rest[-1]
    if kind in ("module", "class", "function") and not any(lines):
        _log.warning("%s is public, and has no docstring", name)
    # In our docstrings, bars mark an absolute value.
    lines[:] = [
        line if re.match(r"\s*(>>>|\.\.\.)", line) else line.replace("|", r"\|") for line in lines
    ]


def _check_coverage(app: Sphinx, _: Any) -> None:
    documented = app.env.domains.python_domain.objects
    for name in selfreset.__all__:
        if f"selfreset.{name}" not in documented and not name.startswith("_"):
            _log.warning("selfreset.%s is public, and missing from api.rst", name)


def _as_mathml(writer: Any, node: nodes.Element) -> None:
    writer.body.append(tex2mathml(node.astext(), as_block=isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_as_mathml, None), (_as_mathml, None))
    app.connect("source-read", _adapt_links)
    app.connect("autodoc-process-docstring", _check_docstring)
    app.connect("env-check-consistency", _check_coverage)
