"""Formulas become MathML, and all other text stays text."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markupsafe import escape

from selfreset import registry
from selfreset.claims.wording import literal, plain
from selfreset.report.typeset import mathml, paragraphs, typeset

AWKWARD = st.text('$\\{}()^_√²<>&"`* a1α', max_size=12)


def tree(element):
    inside = [tree(child) for child in element] or [element.text]
    return (
        " ".join(inside)
        if element.tag not in ("msup", "msub", "msqrt", "mrow")
        else f"{element.tag}[{' '.join(inside)}]"
    )


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("s² ∝ t^γ", "msup[s 2] ∝ msup[t γ]"),
        ("t^((3 − a)/2)", "msup[t mrow[( 3 − a ) / 2]]"),
        (r"t^{(3 - a)/2}", "msup[t mrow[( 3 − a ) / 2]]"),
        ("χ^0.75/0.75", "msup[χ 0.75] / 0.75"),
        ("√ϱ·χ", "msqrt[ϱ] ⋅ χ"),
        ("√(ϱ/2) < 4", "msqrt[ϱ / 2] < 4"),
        ("2×10⁻⁵", "2 × msup[10 mrow[− 5]]"),
        ("δ₀μ_ext", "msub[δ 0] msub[μ ext]"),
    ],
)
def test_a_formula_gets_its_powers_roots_and_indices(formula, expected):
    assert tree(ElementTree.fromstring(mathml(formula))) == expected


@settings(max_examples=100, derandomize=True)
@given(AWKWARD)
def test_a_users_name_stays_text_beside_formulas(name):
    sentence = f"At $α$ in {literal(name)} and $ϱ$"
    assert plain(sentence) == f"At α in {name} and ϱ"
    assert typeset(sentence) == typeset("At $α$ in ") + escape(name) + typeset(" and $ϱ$")


@settings(max_examples=300, derandomize=True)
@given(AWKWARD)
def test_no_formula_breaks_the_page(text):
    page = ElementTree.fromstring(f"<p>{typeset(f'${text}$')}{''.join(paragraphs(text))}</p>")
    assert all(re.fullmatch(r"p|b|code|span|m\w+", element.tag) for element in page.iter())


def test_a_caption_has_bold_code_and_formulas():
    first, second = paragraphs("**At** :math:`α^2`, see ``a<b``.\n\nIt costs $5 or $6.")
    assert first.startswith('<b>At</b> <span class="formula"><math') and "<msup>" in first
    assert first.endswith("</math>,</span> see <code>a&lt;b</code>.")
    assert second == "It costs $5 or $6."


def test_every_formula_of_the_captions_and_readings_can_be_read(root):
    files = [
        root / "workflow/report/readings.md",
        *(f.caption for f in registry.figures().values()),
    ]
    html = "".join(part for file in files for part in paragraphs(file.read_text("utf-8")))
    assert html.count('<span class="formula">') == html.count("<math ") > 0
    assert "$" not in html and ":math:" not in html
