"""Finds the formulas in plain text that have a power, a root or a fraction.

The docs and docstrings write them as a terminal can show them, such as 16t^(3/2)/(3√π), and the
site typesets what is found here. A formula is a row of terms with an operator between each two.
"""

import re
from collections.abc import Iterator

from selfreset.report.typeset import RAISED

_SIGN = rf"[\w{RAISED}₌₊₋^√∞∂∏∑∫′″½·×/|∣−+!\u0304]|(?<=\d)[.,](?=\d)"
_FUNCTION = r"\b(?:ln|log|exp|sinh?|cosh?|tanh?)[ ]"
_OPERATOR = r"\s[-−+=<>≤≥≈≠∝→×·≫≪/]\s"


def _row(depth: int, between: str) -> str:
    """A pattern for a row of terms, in which brackets lie at most so deep."""
    piece = f"{_FUNCTION}|{_SIGN}"
    if depth:
        # Two words in a row are prose, so in brackets a space must touch a sign or a lone letter.
        inside = _row(depth - 1, rf"{_OPERATOR}|,\s|=|(?<![A-Za-z]{{2}})[ ](?![A-Za-z]{{2}})")
        piece += rf"|[(\[⟨]{inside}[)\]⟩]"
    return f"(?:(?:{piece})(?:{between})?)++"


_ROW = re.compile(_row(3, rf"{_OPERATOR}|[ ](?=dW\b)"))  # as in √2 dW
_DANGLING = re.compile(rf"{_OPERATOR}$")
_POWER = re.compile(rf"[\^√]|(?<![{RAISED}])(?<!\bkm)[{RAISED}]")
# A slash between two words, as in "and/or" or in a path, makes no fraction, nor does one in a date.
_FRACTION = re.compile(r"(?<![A-Za-z]{2})/.|./(?![A-Za-z]{2})|/dt\b")
_NO_FORMULA = re.compile(r"^/|/$|^\d+/\d+/\d+$")
_LONGEST_PIECE = 24  # characters; a browser breaks no line inside a formula


def split_formulas(text: str) -> list[str]:
    """Prose and formulas in turn, starting and ending with prose.

    >>> split_formulas("At α = 0 (and/or later), s² = 8/ϱ.")
    ['At α = 0 (and/or later), ', 's² = 8/ϱ', '.']
    """
    parts, done = [], 0
    for match in _ROW.finditer(text):
        row = _DANGLING.sub("", match[0])
        if (_POWER.search(row) or _FRACTION.search(row)) and not _NO_FORMULA.search(row):
            parts += [text[done : match.start()], row]
            done = match.start() + len(row)
    return [*parts, text[done:]]


def pieces(formula: str) -> Iterator[str]:
    """A long formula, cut after each operator outside its brackets, where a line may break."""
    start = 0
    if len(formula) > _LONGEST_PIECE:
        for operator in re.finditer(_OPERATOR, formula):
            before = formula[: operator.start()]
            if sum(map(before.count, "([{⟨")) == sum(map(before.count, ")]}⟩")):
                yield formula[start : operator.end()] + "{}"  # this keeps the operator's spacing
                start = operator.end()
    yield formula[start:]
