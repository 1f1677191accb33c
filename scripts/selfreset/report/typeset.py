"""Turns the marked text of claims, readings and captions into HTML, with formulas as MathML.

Browsers draw MathML by themselves, so the page needs no script and no font from elsewhere.
"""

import re
import unicodedata
from functools import cache

from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from docutils.utils.math.unichar2tex import uni2tex_table
from markupsafe import Markup, escape

from selfreset.claims.wording import FORMULA

# A browser may break the line beside a formula, so punctuation that touches one is kept with it.
_IN_CLAIM = re.compile(rf"(\(?){FORMULA.pattern}([.,;:)]*)")
_IN_PARAGRAPH = re.compile(
    rf"(\(?)(?::math:`([^`]+)`|{FORMULA.pattern})([.,;:)]*)|\*\*(.+?)\*\*|`+(.+?)`+", re.DOTALL
)

RAISED, _LOWERED = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᵈᵏᵐⁿᵗᵝᵞ", "₋₊₌₀₁₂₃₄₅₆₇₈₉ₐₑᵢⱼₖₘₙₚᵣₛₜₓ"
_ON_THE_LINE = {ord(each): unicodedata.normalize("NFKC", each) for each in RAISED + _LOWERED}
_BRACKETED = r"\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)"
_FUNCTIONS = "exp|ln|log|sinh?|cosh?|tanh?|coth|min|max"
_WORD = "[A-Z]?[a-z]{3,}(?:_[a-z]+)*|km|(?<=_)[a-z]{2}"
_REWRITES = {
    r"(\w)\u0304": r"\\bar{\1}",
    rf"\^{_BRACKETED}": r"^{\1}",
    r"\^([\d.]*\d)": r"^{\1}",
    rf"√{_BRACKETED}": r"\\sqrt{\1}",
    r"√([\d.]*\d|\w)": r"\\sqrt{\1}",
    r"(?<=[a-zϱ])∞": r"_∞",
    rf"(?<![\\a-z{{])({_FUNCTIONS}) ": r"\\\1\\,",
    rf"(?<![\\a-z{{])({_FUNCTIONS})\b": r"\\\1 ",
    # A word, unless it is a command of LaTeX or the text of one.
    rf"(?<![\\a-zA-Z])(?<![a-z]\{{)({_WORD})": r"{\\text{\1}}",
}
_SIGNS = {
    code: tex for code, tex in uni2tex_table.items() if code > 127 and not chr(code).isalpha()
}
_SIGNS |= str.maketrans({"−": "-", "′": r"^{\prime}", "″": r"^{\prime\prime}", "∣": "|"})
_SIGNS |= str.maketrans({"·": r"\cdot ", "½": r"{\frac{1}{2}}", "⅔": r"{\frac{2}{3}}"})


def typeset(text: str) -> Markup:
    """A claim's sentences, in which only formulas are markup."""
    first, *rest = _IN_CLAIM.split(text)
    html = _text(first)
    for before, formula, after, following in zip(*[iter(rest)] * 4, strict=True):
        html += _formula(before, formula, after) + _text(following)
    return html


def paragraphs(text: str) -> list[Markup]:
    """Of a caption or a reading, which may also have **bold**, `code` and ``:math:`` roles."""
    return [_paragraph(part) for part in re.split(r"\n\s*\n", text.strip())]


def _paragraph(text: str) -> Markup:
    first, *rest = _IN_PARAGRAPH.split(text)
    html = _text(first)
    for before, role, formula, after, bold, code, following in zip(*[iter(rest)] * 7, strict=True):
        if bold:
            html += Markup("<b>{}</b>").format(_paragraph(bold))
        elif code:
            html += Markup("<code>{}</code>").format(code)
        else:
            html += _formula(before, role or formula, after)
        html += _text(following)
    return html


def _text(text: str) -> Markup:
    return escape(text.replace(r"\$", "$").replace(" ± ", "\N{NBSP}±\N{NBSP}"))


def _formula(before: str, formula: str, after: str) -> Markup:
    return Markup('<span class="formula">{}{}{}</span>').format(before, mathml(formula), after)


def as_latex(formula: str) -> str:
    r"""A formula in plain text, as LaTeX. What is LaTeX already stays as it is.

    >>> print(as_latex("s²=√(ϱ/2)t^((3−a)/2)"))
    s^{2}=\sqrt{ϱ/2}t^{(3-a)/2}
    """
    for sign, characters in (("^", RAISED), ("_", _LOWERED)):
        formula = re.sub(f"[{characters}]+", sign + r"{\g<0>}", formula)
    for pattern, replacement in _REWRITES.items():
        formula = re.sub(pattern, replacement, formula)
    if re.search(rf"[\^√]{_BRACKETED}", formula):  # it lay within another
        return as_latex(formula)
    return formula.translate(_ON_THE_LINE).translate(_SIGNS)


@cache
def mathml(formula: str) -> Markup:
    """A formula that cannot be read is shown as it was written: a slip must not cost the report."""
    try:
        lines = tex2mathml(as_latex(" ".join(formula.split()))).splitlines()
    except (MathError, AttributeError, IndexError):  # the last two come from unbalanced braces
        return escape(formula)
    element = "".join(line.strip() for line in lines)
    # Browsers would put a space on both sides of a slash, and of the bars of an absolute value.
    element = re.sub(
        r"<mo[^>]*>([/|])<", r'<mo lspace="0" rspace="0" stretchy="false">\1<', element
    )
    element = re.sub(r"<mo>([⟨⟩])<", r'<mo stretchy="false">\1<', element)
    return Markup(re.sub(r"<math[^>]*>", lambda _: f'<math alttext="{escape(formula)}">', element))
