"""Builds the manual as a site that needs no network: sphinx-build -W docs results/site"""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

import selfreset
from selfreset.manual.formulas import pieces
from selfreset.manual.site import finished, raw_formulas
from selfreset.report.typeset import as_latex, mathml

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
html_static_path = ["site.css", "site.js"]
html_css_files = ["site.css"]
html_js_files = ["site.js"]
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
# In our docstrings, bars mark an absolute value, and a word that ends in _ is no link.
_NO_MARKUP = re.compile(r"\||(?<=[a-z])_(?=[\s,.]|$)")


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
    lines[:] = [
        line if re.match(r"\s*(>>>|\.\.\.)", line) else _NO_MARKUP.sub(r"\\\g<0>", line)
        for line in lines
    ]


def _check_coverage(app: Sphinx, _: Any) -> None:
    documented = app.env.domains.python_domain.objects
    for name in selfreset.__all__:
        if f"selfreset.{name}" not in documented and not name.startswith("_"):
            _log.warning("selfreset.%s is public, and missing from api.rst", name)


def _inline_formula(writer: Any, node: nodes.Element) -> None:
    writer.body.extend(str(mathml(piece)) for piece in pieces(node.astext()))
    raise nodes.SkipNode


def _displayed_formula(writer: Any, node: nodes.Element) -> None:
    writer.body.append(tex2mathml(as_latex(node.astext()), as_block=True))
    raise nodes.SkipNode


def _finish_page(_: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if "body" in context:
        context["body"] = finished(context["body"])
        for text in raw_formulas(context["body"]):
            _log.warning("%s has a formula that could not be typeset: %s", name, text)


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_inline_formula, None), (_displayed_formula, None))
    app.connect("source-read", _adapt_links)
    app.connect("autodoc-process-docstring", _check_docstring)
    app.connect("html-page-context", _finish_page)
    app.connect("env-check-consistency", _check_coverage)
