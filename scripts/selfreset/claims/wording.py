"""Formulas and numbers in the sentences of a claim.

A formula is plain text between dollar signs, as in ``$s² ∝ t^(3/2)$``. The report typesets it, and
tables and the console show it without the dollars.
"""

import math
import re

from selfreset.storage.tables import readable, with_error

# As in Pandoc, no space may follow the opening dollar or precede the closing one, and no digit may
# follow that. So "$5 or $6" is text.
FORMULA = re.compile(r"(?<!\\)\$(?!\s)([^$]+)(?<![\s\\])\$(?!\d)")

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain(text: str) -> str:
    """``text`` as a table or the console shows it.

    >>> plain("For $α < 2$ it costs $5 or $6.")
    'For α < 2 it costs $5 or $6.'
    """
    return FORMULA.sub(r"\1", text).replace(r"\$", "$")


def literal(name: str) -> str:
    """A user's text, such as a city's name, so that no part of it is taken for a formula."""
    return name.replace("$", r"\$")


def rounded(value: float, digits: int = 1) -> str:
    """To so many significant digits, with a power of ten if it is very large or small.

    >>> [rounded(value, 2) for value in (0.0512, -523.0, 7.04e-5, 1e15)]
    ['0.051', '−520', '7×10⁻⁵', '10¹⁵']
    """
    return _typographic(f"{float(f'{value:.{digits}g}'):.5g}")


def measurement(value: float, error: float) -> str:
    """A value and its error, both to the error's second digit.

    >>> measurement(-0.005931, 0.00442), measurement(0.5, math.nan)
    ('−0.0059 ± 0.0044', '0.5')
    """
    return _typographic(with_error(value, error))


def for_comparison(exact: float, error: float) -> str:
    """An exact value, to as many places as a measurement with this error, or as few as it has.

    >>> for_comparison(8**0.5, 0.11), for_comparison(0.197412, 0.00035), for_comparison(1.5, 0.016)
    ('2.83', '0.19741', '1.5')
    """
    if not (math.isfinite(exact + error) and error > 0):
        return _typographic(readable(exact))
    digits = with_error(exact, error).partition(" ± ")[0]
    shortest = f"{round(exact, 12):z.12g}"
    return _typographic(min(shortest, digits, key=len))


def _typographic(numbers: str) -> str:
    powers = re.sub(r"e([+-]\d+)", lambda m: "×10" + str(int(m[1])).translate(_RAISED), numbers)
    return re.sub(r"(?<![\d.])1×", "", powers).replace("-", "−")
