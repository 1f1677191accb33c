"""A failed download is tried again on the next run, and that reruns nothing."""

import re
import socket

import networkx as nx

CITY = """
city: town
cities:
  town:
    place: Town
    network: town.graphml
    nominatim_url: http://127.0.0.1:{port}/
    overpass_url: http://127.0.0.1:{port}/
    download_seconds: 0.5
studies:
  fleet: {{model: vehicles, fixed: {{vehicles: 5, rides: 2}}}}
"""
# Stands for a download that works, which tests/streets tries against a mock server.
WORKING = """
def download_city(city):
    __import__("os").rename("arrives.graphml", city.network)
"""


def rules_run(console):
    return sorted(re.findall(r"^localrule (\w+):", console, re.M))


def test_a_download_is_tried_on_every_run_until_it_works(new_checkout):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and it refuses every connection
        project = new_checkout(CITY.format(port=closed.getsockname()[1]))
        first = project.run("fleet")
        assert "The download failed" in first and "stand-in" in first
        assert project.planned("fleet") == {}
        second = project.run("fleet")
    assert "The download failed" in second
    assert set(rules_run(second)) <= {"download_streets", "fleet"}

    lane = nx.path_graph(9)
    nx.set_node_attributes(lane, {n: {"x": 11.5 + n / 1000, "y": 48.1} for n in lane})
    nx.write_graphml(lane, project.folder / "arrives.graphml")
    script = project.folder / "scripts/download_streets.py"
    script.write_text(script.read_text().replace("\ndef main", f"{WORKING}\ndef main"))
    third = project.run("fleet")
    assert "stand-in" not in third
    assert {"simulate_fleet", "aggregate_study", "summarise_study"} <= set(rules_run(third))
    assert "Nothing to be done" in project.run("fleet")
