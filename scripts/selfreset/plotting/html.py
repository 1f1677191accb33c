"""Fills the template of a page that is one file, and needs no network and no script.

The reports and the answer pages share ``templates/base.html``, its style and its macros.
"""

import base64
import io
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

if TYPE_CHECKING:
    import matplotlib.figure

_SHARED = Path(__file__).with_name("templates")


def render_page(
    template: Path, /, filters: Iterable[Callable[..., Any]] = (), **values: Any
) -> str:
    """The template can use its neighbours and the shared ones. Text in ``values`` stays text."""
    environment = Environment(
        loader=FileSystemLoader([template.parent, _SHARED]),
        extensions=["jinja2.ext.do"],
        autoescape=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {each.__name__: each for each in filters}
    return environment.get_template(template.name).render(values)


def embedded(picture: "Path | matplotlib.figure.Figure") -> str:
    """A PNG file or a figure, as the ``src`` of an image."""
    if isinstance(picture, Path):
        png = picture.read_bytes()
    else:
        picture.savefig(buffer := io.BytesIO(), format="png")
        png = buffer.getvalue()
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"
