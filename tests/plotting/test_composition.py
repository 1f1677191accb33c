"""A figure is put together from its panels' files, which are drawn once."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader

from selfreset import registry
from selfreset.plotting.composition import compose_pdf, compose_png
from selfreset.plotting.pages import render, save_figure
from selfreset.plotting.style import DPI
from selfreset.storage.netcdf import read_datasets

STORED = Path(__file__).parents[1] / "library/format_v1/run/data/analysis"


def stored(name):
    return read_datasets([STORED / f"{each.name}.nc" for each in registry.panels()[name].analyses])


@pytest.fixture(scope="module")
def fig4(tmp_path_factory):
    """The folder with the files of Fig. 4, whose mosaic has two rows and a wide panel."""
    folder, figure = tmp_path_factory.mktemp("fig4"), registry.figures()["fig4"]
    for letter in "abc":
        page = render(f"fig4{letter}", stored(f"fig4{letter}"), {})
        save_figure(page, [folder / f"{letter}.pdf", folder / f"{letter}.png"])
    compose_png(figure, {c: folder / f"{c}.png" for c in "abc"}, folder / "all.png", mark="ours")
    for name in ("all.pdf", "again.pdf"):
        compose_pdf(figure, {c: folder / f"{c}.pdf" for c in "abc"}, folder / name)
    return folder


@pytest.mark.parametrize("figure", registry.figures().values(), ids=registry.figures())
def test_the_cells_cover_their_figure(figure):
    cells = [figure.cell(panel.letter) for panel in figure.panels]
    assert sum(cell.width * cell.height for cell in cells) == pytest.approx(np.prod(figure.size))
    assert len({cell[:2] for cell in cells}) == len(cells)


def test_the_png_holds_each_panel_and_a_letter_that_hides_nothing(fig4):
    whole = Image.open(fig4 / "all.png")
    assert whole.info["mark"] == "ours" and whole.size == (1800, 1425)
    for letter, (top, left) in {"a": (0, 0), "b": (0, 900), "c": (712, 0)}.items():
        panel = np.asarray(Image.open(fig4 / f"{letter}.png").convert("RGB"))
        placed = np.asarray(whole)[top : top + panel.shape[0], left : left + panel.shape[1]]
        changed = (placed != panel).any(axis=2)
        assert changed.any() and np.argwhere(changed).max() < 0.2 * DPI
        assert (panel[changed] == 255).all()


def test_the_pdf_is_vector_graphics_with_its_text_and_places(fig4):
    (page,) = PdfReader(fig4 / "all.pdf", strict=True).pages
    text = page.extract_text()
    assert all(words in text for words in ("Germination", "share of colonies", "generation"))
    assert not page.images
    places = re.findall(rb"([\d.]+) ([\d.]+) cm /panel_", page.get_contents().get_data())
    assert np.array(places, float) == pytest.approx(72 * np.array([[0, 2.85], [3.6, 2.85], [0, 0]]))
    assert (fig4 / "all.pdf").read_bytes() == (fig4 / "again.pdf").read_bytes()


def test_fonts_are_embedded_as_truetype_without_their_typesetting_tables(fig4):
    for font in PdfReader(fig4 / "b.pdf").pages[0]["/Resources"]["/Font"].values():
        data = font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"].get_data()
        assert "GPOS" not in TTFont(io.BytesIO(data))


def test_neighbouring_axes_line_up():
    left, right = (render(name, stored(name), {}).axes[0].bbox for name in ("fig3a", "fig3b"))
    assert left.bounds == pytest.approx(right.bounds)


def test_margins_widen_for_the_legend_of_a_long_sweep():
    result = stored("fig4b")["genotypes"]
    many = result.reindex(anastomosis=np.linspace(0, 0.5, 14), method="nearest")
    page = render("fig4b", {"genotypes": many}, {})
    drawn = page.axes[0].get_tightbbox()
    assert (drawn.min >= 0).all() and (drawn.max <= page.bbox.max).all()
