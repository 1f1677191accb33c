"""What the site does to a page's formulas and figures, and how a keyword lists its values."""

from typing import Literal

import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BaseModel, Field

from selfreset.manual.formulas import pieces, split_formulas
from selfreset.manual.site import finished, raw_formulas
from selfreset.parameters.choices import described


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("It adds 16p∞t^(3/2)/(3√π) to it.", ["16p∞t^(3/2)/(3√π)"]),
        ("So s² = (8d/ϱ)(1 − e^(−ϱt/4)), or 1/rate.", ["s² = (8d/ϱ)(1 − e^(−ϱt/4))", "1/rate"]),
        ("A wait (of 2/ϱ on average) ends.", ["2/ϱ"]),
        ("It is ds/dt, or (2/r)(1 − z/sinh z).", ["ds/dt", "(2/r)(1 − z/sinh z)"]),
        ("At α = 2, and/or on 12/31/2024, in km² (dl-de/by-2-0).", []),
    ],
)
def test_formulas_are_told_from_prose(text, formulas):
    assert split_formulas(text)[1::2] == formulas


@settings(max_examples=300, derandomize=True)
@given(st.text("()[]^√²/ −=,.aα1<", max_size=40))
def test_no_text_is_lost(text):
    assert "".join(split_formulas(text)) == text
    assert "".join(pieces(text)).replace("{}", "") == text


def test_prose_is_typeset_and_code_is_not():
    body = "<p>At a &lt; b it is t^(3/2).</p><code>a^2</code>"
    page = BeautifulSoup(finished(body), "html.parser")
    assert page.select_one("p math msup").get_text() == "t3/2"
    assert page.p.contents[0] == "At a < b it is " and page.code.string == "a^2"
    assert raw_formulas(body) == ["At a < b it is t^(3/2)."] and not raw_formulas(str(page))


def test_a_figure_gets_a_number_a_title_and_a_link():
    body = '<p><img src="a.png" alt="Figure 5. Fleets"><img src="b.png" alt="Paths"></p>'
    captions = BeautifulSoup(finished(body), "html.parser").select("figure figcaption")
    assert [(each.contents[0].strip(), each.a["href"]) for each in captions] == [
        ("Figure 5. Fleets", "a.png"),
        ("Figure 2. Paths", "b.png"),
    ]


def test_a_keyword_lists_its_values_once():
    class Keywords(BaseModel):
        waiting: Literal["periodic", "gamma"] | None = Field(description="The law, such as gamma.")
        clock: Literal["own", "shared"] = Field(description="own: apart; shared: together.")

    assert list(map(described, Keywords.model_fields.values())) == [
        "The law, such as gamma. Values: periodic, gamma.",
        "own: apart; shared: together.",
    ]
