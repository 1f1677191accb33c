"""Finishes a page of the site: typesets its formulas, titles its figures and labels its tables."""

import re

from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString

from selfreset.manual.formulas import pieces, split_formulas
from selfreset.report.typeset import mathml

_VERBATIM = ["code", "pre", "math", "script", "style"]
_NUMBERED = re.compile(r"(Figure|Extension) \d+[.:] ")
_MOST_COLUMNS = 2  # of a table that stays one on a phone


def finished(body: str) -> str:
    page = BeautifulSoup(body, "html.parser")
    _title_figures(page)
    for table in page.select("table.docutils"):
        _label_cells(table)
    _typeset(page)
    return str(page)


def _prose(page: BeautifulSoup) -> list[NavigableString]:
    return [
        text
        for text in page.find_all(string=True)
        if not (text.find_parent(_VERBATIM) or text.find_parent(class_="sig") or "://" in text)
    ]


def _typeset(page: BeautifulSoup) -> None:
    for text in _prose(page):
        first, *rest = split_formulas(text.text)
        if rest:
            parts: list[str | Tag] = [first]
            for formula, prose in zip(rest[::2], rest[1::2], strict=True):
                parts += [BeautifulSoup(mathml(each), "html.parser") for each in pieces(formula)]
                parts.append(prose)
            text.replace_with(*parts)


def raw_formulas(body: str) -> list[str]:
    """The pieces of a finished page's prose that still have a power or a root in plain text."""
    return [text for text in _prose(BeautifulSoup(body, "html.parser")) if re.search("[√^]", text)]


def _title_figures(page: BeautifulSoup) -> None:
    """A picture's alternative text is its title. Unless that has a number, its place gives one."""
    for number, image in enumerate(page.select(":not(.sphx-glr-thumbcontainer) > img"), 1):
        if page.h1 and image.get("srcset"):  # the gallery gives its pictures no such text
            image["alt"] = page.h1.get_text().rstrip("¶")
        title = str(image["alt"])
        caption = page.new_tag("figcaption")
        caption.append(title if _NUMBERED.match(title) else f"Figure {number}. {title}")
        caption.extend([" ", page.new_tag("a", href=str(image["src"]), string="Full\N{NBSP}size")])
        if (paragraph := image.parent) and paragraph.name == "p":
            paragraph.name = "div"  # a paragraph cannot hold a figure
        image.wrap(page.new_tag("figure")).insert(0, caption)


def _label_cells(table: Tag) -> None:
    """On a phone, site.css shows each row of a wide table as a block of labelled cells."""
    headings = [heading.get_text() for heading in table.select("thead th")]
    if len(headings) > _MOST_COLUMNS:
        table["class"] = " ".join([*table.get_attribute_list("class"), "stacks"])
        for row in table.select("tbody tr"):
            for heading, cell in zip(headings, row.select("td"), strict=False):
                cell["data-label"] = heading
                if not cell.get_text(strip=True):
                    cell.clear()
