"""Puts a figure together from the files of its panels, so that nothing is drawn twice."""

from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image
from PIL.PngImagePlugin import PngInfo
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject

from selfreset import registry
from selfreset.plotting.pages import quick_font_embedding
from selfreset.plotting.style import DPI, INK, journal_style
from selfreset.storage.atomic import atomic_write

Files = Mapping[str, str | Path]  # by the panel's letter

_POINTS = 72  # to the inch
_COMPRESSION = 3  # a third quicker than the default, and about as small
_LETTER_INDENT = 0.03  # inches from the corner of its panel


def compose_png(figure: registry.Figure, panels: Files, path: str | Path, **notes: str) -> None:
    """The file keeps the ``notes`` as text."""
    with journal_style():
        canvas = FigureCanvasAgg(_letters(figure))
        canvas.draw()
    letters = Image.fromarray(np.asarray(canvas.buffer_rgba()))
    page = Image.new("RGB", letters.size, "white")
    for letter, file in panels.items():
        cell = figure.cell(letter)
        with Image.open(file) as panel:
            page.paste(panel, (round(cell.left * DPI), round(cell.top * DPI)))
    page.paste(letters, mask=letters)
    text = PngInfo()
    for key, value in notes.items():
        text.add_text(key, value)
    with atomic_write(path) as scratch:
        page.save(scratch, "PNG", pnginfo=text, dpi=(DPI, DPI), compress_level=_COMPRESSION)


def compose_pdf(figure: registry.Figure, panels: Files, path: str | Path) -> None:
    """Each panel's page becomes a form: a drawing with its own fonts, placed as a whole.

    Merging the pages instead would parse them, which takes longer than drawing a map anew.
    """
    letters = BytesIO()
    with journal_style(), quick_font_embedding():
        _letters(figure).savefig(letters, format="pdf", metadata={"CreationDate": None})
    layers: dict[str, tuple[str | Path | BytesIO, float, float]] = {}
    for letter, file in panels.items():
        cell = figure.cell(letter)
        layers[f"/panel_{letter}"] = file, cell.left, figure.size[1] - cell.top - cell.height
    layers["/letters"] = letters, 0, 0

    writer, forms, commands = PdfWriter(), DictionaryObject(), []
    page = writer.add_blank_page(*(_POINTS * inches for inches in figure.size))
    for name, (source, x, y) in layers.items():
        drawing = PdfReader(source).pages[0]
        form: Any = drawing["/Contents"].clone(writer)
        form[NameObject("/Subtype")] = NameObject("/Form")
        form[NameObject("/BBox")] = drawing.mediabox
        form[NameObject("/Resources")] = drawing["/Resources"].clone(writer).indirect_reference
        forms[NameObject(name)] = form.indirect_reference
        commands.append(f"q 1 0 0 1 {_POINTS * x:.3f} {_POINTS * y:.3f} cm {name} Do Q")
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/XObject"): forms})
    contents = ContentStream(None, writer)
    contents.set_data("\n".join(commands).encode())
    page.replace_contents(contents)
    writer.pdf_header = "%PDF-1.4"  # the first version with transparency
    with atomic_write(path) as scratch:
        writer.write(scratch)


def _letters(figure: registry.Figure) -> matplotlib.figure.Figure:
    """A transparent page with each panel's letter in its upper left corner."""
    page = matplotlib.figure.Figure(figsize=figure.size, dpi=DPI, frameon=False)
    for panel in figure.panels if len(figure.panels) > 1 else ():
        cell = figure.cell(panel.letter)
        x, y = cell.left + _LETTER_INDENT, figure.size[1] - cell.top - _LETTER_INDENT
        inches = page.dpi_scale_trans
        page.text(x, y, panel.letter, transform=inches, va="top", size=10, weight="bold", c=INK)
    return page
