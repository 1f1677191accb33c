import pytest

from selfreset.claims.answer import plain_answer
from selfreset.claims.table import claims_table
from selfreset.claims.verdict import Claim, Verdict


def answer(verdicts):
    numbers = {"paper": 2.3, "measured": 2.87, "error": 0.11, "exact": 2.828}
    claims = [
        Claim(id=name, claim="", rule="", verdict=Verdict(verdict), **numbers)
        for name, verdict in verdicts.items()
    ]
    return dict(plain_answer(claims_table(claims, "fig2", True)))


@pytest.mark.parametrize(
    ("verdict", "heading"),
    [
        ("reproduced", "What holds"),
        ("qualitative", "What holds only in part"),
        ("differs", "What this run contradicts"),
        ("inconclusive", "What this run cannot tell"),
    ],
)
def test_a_finding_stands_where_its_worst_claim_puts_it(verdict, heading):
    found = answer({"transition-exists": "reproduced", "transition-continuous": verdict})
    assert found == {heading: ["At $α = 2$ the density decides, in a phase transition."]}


def test_a_correction_needs_its_verdict_and_quotes_the_runs_numbers():
    assert answer({"critical-density": "reproduced"}) == {}
    (sentence,) = answer({"critical-density": "differs"})["What we would correct"]
    assert "2.87 ± 0.11 (theory gives 2.83), where the paper estimates 2.3." in sentence
