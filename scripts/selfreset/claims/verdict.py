"""A claim of the paper, and the shared rules that give it a verdict."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from selfreset.analysis.confidence import AGREEMENT_ERRORS


class Verdict(StrEnum):
    """``REPRODUCED``, ``QUALITATIVE``, ``DIFFERS`` or ``INCONCLUSIVE``."""

    REPRODUCED = "reproduced"
    QUALITATIVE = "qualitative"  # it holds in part: the trend, or in some settings
    DIFFERS = "differs"
    INCONCLUSIVE = "inconclusive"


# A user's new claim reproduces nothing, so pages and the console give its verdict in other words.
IN_OTHER_WORDS = {
    Verdict.REPRODUCED: "holds",
    Verdict.QUALITATIVE: "in part",
    Verdict.DIFFERS: "fails",
    Verdict.INCONCLUSIVE: "undecided",
}


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One row of ``tables/claims.csv``. Every number in it, the note's too, is computed.

    Its texts may hold formulas between dollar signs; see `selfreset.claims.wording`.
    """

    id: str
    panel: str = ""  # the letter of the panel that shows it; the figure is that of its folder
    claim: str
    paper: float | str = ""
    quantity: str = ""  # what `measured` is, such as "the variance at the last time, in km²"
    measured: float
    error: float
    exact: float | None = None
    tolerance: str = ""  # the margin that the verdict allows, such as "± 0.1" or "± 5 %"
    verdict: Verdict
    rule: str  # how the verdict follows from the data; the table appends it to the note
    note: str = ""
    sensitivity: str = ""  # how other readings or fits move the number; the report folds it away
    statement: str = ""  # the sentence that it tests, shared by all rows on it; by default `claim`
    calibrated: bool = False  # it passes under a reading that was chosen to make it pass
    own_question: bool = False  # we asked it; the paper neither states nor conjectures it
    evidence: Literal["simulation", "theory"] = "simulation"  # theory: a solver's number decides
    # If the criterion or a point was changed after data were seen: how, and what the earlier gives.
    revision: str = ""


def exceeds(value: float, bound: float, error: float, errors: float = AGREEMENT_ERRORS) -> Verdict:
    """Is ``value`` above ``bound``? Within ``errors`` standard errors, the data cannot tell."""
    if not (math.isfinite(value - bound) and math.isfinite(error)):
        return Verdict.INCONCLUSIVE
    if value - bound > errors * error:
        return Verdict.REPRODUCED
    return Verdict.DIFFERS if bound - value > errors * error else Verdict.INCONCLUSIVE


def matches(
    value: float, expected: float, error: float, margin: float, errors: float = AGREEMENT_ERRORS
) -> Verdict:
    """Is ``value`` within ``margin`` of ``expected``?

    This is an equivalence test: a wide error bar gives no agreement, only `INCONCLUSIVE`.
    """
    return exceeds(margin, abs(value - expected), error, errors)


def all_of(*verdicts: Verdict) -> Verdict:
    """The verdict on a claim whose parts must all hold: that of its worst part."""
    worst_first = (Verdict.DIFFERS, Verdict.INCONCLUSIVE, Verdict.QUALITATIVE, Verdict.REPRODUCED)
    return min(verdicts, key=worst_first.index, default=Verdict.INCONCLUSIVE)


def in_settings(*verdicts: Verdict) -> Verdict:
    """The verdict on a claim that names no setting, from its verdict in each one that we tried.

    It is `QUALITATIVE` if it holds in some and fails in others, and differs only if all fail.
    """
    found = set(verdicts)
    if {Verdict.REPRODUCED, Verdict.DIFFERS} <= found:
        return Verdict.QUALITATIVE
    return found.pop() if len(found) == 1 else Verdict.INCONCLUSIVE


def trend_and_number(trend: Verdict, number: Verdict) -> Verdict:
    """`QUALITATIVE` where the trend holds and the number does not."""
    if trend is Verdict.REPRODUCED and number is Verdict.DIFFERS:
        return Verdict.QUALITATIVE
    return all_of(trend, number)


def provided(condition: bool, verdict: Verdict) -> Verdict:
    """``verdict`` if the data can support one: enough samples, a settled run, the right city."""
    return verdict if condition else Verdict.INCONCLUSIVE
