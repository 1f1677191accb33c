"""Looks values up in a sweep that users may have changed. What is missing reads as NaN."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import xarray as xr

from selfreset.claims.verdict import Claim, Verdict


def point(result: xr.Dataset, **values: Any) -> xr.Dataset:
    """``result`` at these values of its swept parameters.

    >>> result = xr.Dataset({"mean": ("rho", [5.0])}, {"rho": [1]})
    >>> number(point(result, rho=1), "mean"), number(point(result, rho=2), "mean")
    (5.0, nan)
    """
    return result.reindex({name: [value] for name, value in values.items()}).squeeze(list(values))


def number(result: xr.Dataset, name: str) -> float:
    return float(result[name])


def gap(first: xr.Dataset, second: xr.Dataset, name: str) -> tuple[xr.DataArray, xr.DataArray]:
    """``name`` in ``first`` less that in ``second``, and its error, for independent results."""
    error = f"{name}_error"
    return first[name] - second[name], (first[error] ** 2 + second[error] ** 2) ** 0.5


def needing(what: str, claim: Claim) -> Claim:
    """``claim``; or, lacking a value or an error, an inconclusive one that says what it needs."""
    if math.isfinite(claim.measured + claim.error):
        return claim
    return undecided(claim, f"To judge this claim, the study needs {what}.")


def undecided(claim: Claim, why: str) -> Claim:
    """Inconclusive, with ``why`` in place of remarks on numbers that cannot be trusted."""
    return replace(claim, verdict=Verdict.INCONCLUSIVE, note=why, sensitivity="")


def if_known(sentence: str) -> str:
    """``sentence``, or nothing if one of its numbers is missing."""
    return "" if re.search(r"\bnan\b", sentence) else sentence


def listed(values: Iterable[Any], template: str = "{:g}") -> str:
    """The values as words.

    >>> listed([1, 2.5, 3]), listed([0.25], "{:.0%}"), listed([])
    ('1, 2.5 and 3', '25%', 'none')
    """
    words = [template.format(value) for value in values] or ["none"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def outcomes(values: Sequence[Any], verdicts: Sequence[Verdict], template: str) -> str:
    """Where a claim holds and where it fails, in sentences.

    >>> outcomes([1, 2, 3], [Verdict.DIFFERS, *[Verdict.REPRODUCED] * 2], "at N = {}")
    'The claim holds at N = 2 and 3. It fails at N = 1.'
    """
    words = {
        Verdict.REPRODUCED: "holds",
        Verdict.DIFFERS: "fails",
        Verdict.INCONCLUSIVE: "is undecided",
    }
    parts = [
        f"{outcome} {template.format(listed(where))}"
        for wanted, outcome in words.items()
        if (where := [value for value, v in zip(values, verdicts, strict=True) if v is wanted])
    ]
    return f"The claim {'. It '.join(parts)}." if parts else ""
