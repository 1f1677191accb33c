import io

import pytest
from matplotlib.figure import Figure

import selfreset as sr
from selfreset.plotting.street_map import draw_map, write_title
from selfreset.plotting.style import journal_style


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize(
    ("name", "label", "title"),
    [
        ("서구", "preferred quarter", "Map"),
        ("Центр", "Центр", "Map, Центр"),
        ("x" * 40, "x" * 29 + "…", "Map, " + "x" * 40),
    ],
)
def test_a_map_shows_only_names_that_its_font_can_draw(inputs, name, label, title):
    streets = sr.load_streets(inputs / "line.graphml", districts=inputs / "korean.geojson")
    city = streets.to_dataset().assign_attrs(quarter=name, city_name=name)
    with journal_style():
        ax = Figure().subplots()
        draw_map(ax, city, streets.position[0], streets.position, quarter=True)
        write_title(ax, "Map", city)
        assert ax.legend().get_texts()[-1].get_text() == label
        assert ax.get_title("left") == title
        ax.figure.savefig(io.BytesIO(), dpi=20)
