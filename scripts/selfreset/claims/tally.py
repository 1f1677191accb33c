"""Counts statements, not rows.

1. Each row belongs to one `Group`. Every group has its own tally, and they are never added up.
2. Within a group, rows with the same ``statement`` count once, with the verdict of the worst.
   A further row can therefore lower a statement's verdict, but cannot raise the count of successes.
3. A calibrated row is counted by itself, and has no say in the verdict of its statement.
   That statement is marked as partly calibrated.
"""

from dataclasses import dataclass
from enum import Enum
from typing import Any

import pandas as pd

from selfreset.claims.table import grounds
from selfreset.claims.verdict import IN_OTHER_WORDS, Verdict, all_of


class Group(Enum):
    """The values name one member of a group, and several."""

    PAPER = ("statement of the paper", "statements of the paper")
    CALIBRATED = ("calibrated claim, which is no test", "calibrated claims, which are no test")
    EXTENSIONS = (
        "statement or conjecture of the paper, in the extensions",
        "statements and conjectures of the paper, in the extensions",
    )
    OWN = ("question of our own, not the paper's", "questions of our own, not the paper's")
    USERS = ("claim of your own", "claims of your own")

    def counted(self, count: int) -> str:
        return f"{count} {self.value[count != 1]}"


@dataclass(frozen=True)
class Statement:
    text: str
    rows: list[dict[str, Any]]
    partly_calibrated: bool = False

    @property
    def marks(self) -> list[str]:
        """What weakens its verdict."""
        marks = sorted({words for row in self.rows for words in grounds(row)})
        return ["partly calibrated", *marks] if self.partly_calibrated else marks

    @property
    def verdict(self) -> Verdict:
        return all_of(*(Verdict(row["verdict"]) for row in self.rows))


def group_of(row: dict[str, Any]) -> Group:
    if row["of_user"]:
        return Group.USERS
    if row["calibrated"]:
        return Group.CALIBRATED
    if row["own_question"]:
        return Group.OWN
    return Group.PAPER if row["in_paper"] else Group.EXTENSIONS


def statements(table: pd.DataFrame) -> dict[Group, list[Statement]]:
    """The statements of each group that has any, in the order of their first rows."""
    found: dict[Group, dict[str, Statement]] = {group: {} for group in Group}
    calibrated = set(table["statement"][table["calibrated"]])
    for row in table.to_dict("records"):
        group = group_of(row)
        key, text = ("id", "claim") if group is Group.CALIBRATED else ("statement", "statement")
        partly = group is Group.PAPER and row["statement"] in calibrated
        found[group].setdefault(row[key], Statement(row[text], [], partly)).rows.append(row)
    return {group: list(members.values()) for group, members in found.items() if members}


def tally(members: list[Statement]) -> dict[str, int]:
    return {str(verdict): sum(each.verdict is verdict for each in members) for verdict in Verdict}


def tally_in_words(members: list[Statement]) -> str:
    counts = tally(members).items()
    if members[0].rows[0]["of_user"]:
        return ", ".join(f"{IN_OTHER_WORDS[Verdict(name)]} {count}" for name, count in counts)
    return ", ".join(f"{count} {name}" for name, count in counts)


def tally_lines(table: pd.DataFrame) -> list[str]:
    return [
        f"{group.counted(len(members))}: {tally_in_words(members)}"
        for group, members in statements(table).items()
    ]
