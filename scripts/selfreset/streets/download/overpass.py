"""Fetches the streets within an outline from Overpass, as an OSMnx graph in GraphML."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

import shapely

from selfreset.streets.download.fetching import Clock, DownloadError, Service, announce

_QUERY_SECONDS = 180
_OSMNX_SETTINGS = {
    "overpass_settings": f"[out:json][timeout:{_QUERY_SECONDS}]",
    "all_oneway": False,
    "cache_only_mode": False,
}


def fetch_graphml(
    outline: shapely.Geometry, ways: str, urls: Iterable[str], clock: Clock, deadline: float
) -> bytes:
    import osmnx as ox  # takes seconds, which a run that is offline should not pay

    service = Service(
        # Lists of public servers give the address with its last part, OSMnx without.
        [f"{url.rstrip('/').removesuffix('/interpreter')}/interpreter" for url in urls],
        "POST",
        clock,
        silence_seconds=_QUERY_SECONDS + 30,  # it may queue first
        # Overpass refuses a query that is sent a fourth time within its time-out.
        repeat_seconds=_QUERY_SECONDS + 2,
    )

    def ask(data: Mapping[str, str]) -> Any:
        answer = service.ask(f"the streets (ways: {ways}), which can take minutes", data, deadline)
        announce("Received streets, and joining them into a network.")
        return answer

    # OSMnx writes the queries and builds the graph, but does not send: it would pin one address of
    # the host, retry for ever, and take half an answer for a whole one.
    with (
        _replaced(ox.settings, _OSMNX_SETTINGS),
        _replaced(ox._overpass, {"_overpass_request": ask}),
    ):
        try:
            graph = ox.graph_from_polygon(outline, network_type=ways)
        except DownloadError:
            raise
        except (ValueError, LookupError, TypeError):
            graph = None
    if graph is None or not graph.number_of_edges():
        raise DownloadError(
            f"the reply holds no usable streets (ways: {ways}); check place, and that the "
            "server of overpass_url covers it"
        )
    with tempfile.TemporaryDirectory() as folder:
        ox.save_graphml(graph, saved := Path(folder, "streets.graphml"))
        return saved.read_bytes()


@contextmanager
def _replaced(module: ModuleType, attributes: Mapping[str, Any]) -> Iterator[None]:
    before = {name: getattr(module, name) for name in attributes}
    vars(module).update(attributes)
    try:
        yield
    finally:
        vars(module).update(before)
