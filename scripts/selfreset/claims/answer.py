"""The plain answer to "Does the paper hold?". A run's verdicts choose each of its sentences."""

from fnmatch import fnmatch
from typing import Any, NamedTuple

import pandas as pd

from selfreset.claims.verdict import Verdict, all_of
from selfreset.claims.wording import for_comparison, measurement

Row = dict[str, Any]

# What the paper finds, and the ids of the claims that test it.
_FINDINGS = {
    "For $α < 2$ the cloud holds together, and for $α > 2$ it spreads.": "*localization-*",
    "At $α = 2$ the density decides, in a phase transition.": "transition-*",
    "For $0 < α < 2$ the tails are stretched exponentials.": "stretched-tail-form",
    "The cloud travels with a drift, and keeps its shape.": "cooperative-cloud-*",
    "Pairs find a target sooner than a particle that returns to its start at random times.": (
        "cooperative-search-is-faster"
    ),
    "Fungal colonies that fuse keep more genetic diversity.": "fusion-preserves-*",
    "A fleet of vehicles that resets in pairs stays compact, and follows the demand.": "fleet-co*",
}
# Said only of a claim that fails, or holds in part. The fields are the columns of its row.
_CORRECTIONS = {
    "critical-density": "At $α = 2$ the cloud stops spreading diffusively at $√ϱ$ = {measured} "
    "(theory gives {exact}), where the paper estimates {paper}.",
    "finite-variance-density": "Its variance is finite only above $√ϱ$ = {measured} "
    "(theory gives {exact}).",
    "algebraic-tail": "At $α = 2$ the tail's exponent is {measured}, where the paper has "
    "$√ϱ$ = {paper}.",
    "exponential-tail": "At $α = 0$ the tail decays at the rate {measured}, which is $√(ϱ/2)$ and "
    "not $√ϱ$.",
    "fusion-localizes-at-one-half": "Not every one of the paper's rates of fusion keeps the "
    "colonies near an even mixture.",
    "fleet-subdiffusive": "A free fleet is not subdiffusive over the paper's 100 rides: its "
    "variance grows with the exponent {measured}.",
}
_READING = (
    "The paper does not say whether a pair counts once or twice. Another count would rescale $ϱ$, "
    "and move the thresholds and exponents, but no count gives all of the paper's numbers. We "
    "chose ours to match its tail for $0 < α < 2$, so that agreement is no test. The forms of the "
    "tails, and which clouds hold together for $α ≠ 2$, do not depend on the count."
)


class Passage(NamedTuple):
    heading: str
    sentences: list[str]  # with formulas between dollar signs


def plain_answer(table: pd.DataFrame) -> list[Passage]:
    rows = table[table["in_paper"] & ~table["own_question"]].to_dict("records")
    found: dict[Verdict, list[str]] = {verdict: [] for verdict in Verdict}
    for sentence, pattern in _FINDINGS.items():
        verdicts = [Verdict(row["verdict"]) for row in rows if fnmatch(row["id"], pattern)]
        if verdicts:
            found[all_of(*verdicts)].append(sentence)
    parting = {r["id"]: r for r in rows if r["verdict"] in (Verdict.DIFFERS, Verdict.QUALITATIVE)}
    corrections = [
        _filled(text, parting[id_]) for id_, text in _CORRECTIONS.items() if id_ in parting
    ]
    passages = [
        Passage("What holds", found[Verdict.REPRODUCED]),
        Passage("What holds only in part", found[Verdict.QUALITATIVE]),
        Passage("What this run contradicts", found[Verdict.DIFFERS]),
        Passage("What this run cannot tell", found[Verdict.INCONCLUSIVE]),
        Passage("What we would correct", corrections),
        Passage("How far that depends on our reading", [_READING] if corrections else []),
    ]
    return [passage for passage in passages if passage.sentences]


def _filled(text: str, row: Row) -> str:
    return text.format(
        measured=measurement(row["measured"], row["error"]),
        exact=for_comparison(row["exact"], row["error"]),
        paper=row["paper"],
    )
