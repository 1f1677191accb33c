"""Downloads, against a loopback server that answers as Nominatim and Overpass document."""

import hashlib
import json
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import osmnx as ox
import pytest
import xarray as xr

from selfreset.parameters.city import City
from selfreset.streets import fetching
from selfreset.streets.download import DownloadError, download_city
from selfreset.streets.prepare import prepare_city


class Services(BaseHTTPRequestHandler):
    """Each path plays its list of faults, one a request, and then answers properly."""

    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)["q"][0]
        outline = self.server.outlines.get(query)
        match = {
            "osm_type": "relation",
            "osm_id": 1,
            "lat": "50.0",
            "lon": "8.0",
            "importance": 0.5,
        }
        match |= {"boundingbox": ["49.9", "50.1", "7.9", "8.1"], "geojson": outline}
        self.answer([match] if outline else [])

    def do_POST(self):
        query = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["data"][0]
        assert query.startswith("[out:json]") and "footway" in query
        self.answer({"version": 0.6, "elements": self.server.elements})

    def answer(self, content):
        path = urlsplit(self.path).path
        self.server.requests.append(path)
        fault = self.server.faults[path].pop(0) if self.server.faults[path] else None
        if fault == "silence":
            self.server.released.wait(30)
            return
        if fault == "query timed out":
            content["remark"] = 'runtime error: Query timed out in "recurse" after 180 seconds.'
        body = b"<html>Sorry</html>" if isinstance(fault, int) else json.dumps(content).encode()
        self.send_response(fault if isinstance(fault, int) else 200)
        if fault == 429:
            self.send_header("Retry-After", "1")
        if fault != "cut short, with no length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:-50] if str(fault).startswith("cut short") else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(area, osm_elements, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(ox._nominatim, "time", SimpleNamespace(sleep=lambda _: None))
    with ThreadingHTTPServer(("127.0.0.1", 0), Services) as mock:
        mock.outlines = {"Town": area(0, 4), "Mitte, Town": area(2, 2)}
        mock.outlines["Well"] = {"type": "Point", "coordinates": [8, 50]}
        mock.elements, mock.requests, mock.released = osm_elements[:-1], [], threading.Event()
        mock.faults = {"/search": [], "/api/interpreter": []}
        threading.Thread(target=mock.serve_forever, args=(0.01,)).start()
        yield mock
        mock.released.set()
        with fetching._settings_in_use:  # an abandoned request has ended
            mock.shutdown()


@pytest.fixture
def city(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    address = f"http://127.0.0.1:{server.server_port}"
    files = {"network": "town/streets.graphml.gz", "districts": "town/districts.geojson"}
    servers = {"nominatim_url": address, "overpass_url": f"{address}/api", "download_seconds": 10}
    return lambda **changes: City(
        **files | servers | {"place": "Town", "quarter": "Mitte"} | changes
    )


def test_a_download_is_kept_with_its_record_and_made_once(city, server, tmp_path):
    settings, resolver = dict(vars(ox.settings)), socket.getaddrinfo
    download_city(city())
    assert (dict(vars(ox.settings)), socket.getaddrinfo) == (settings, resolver)
    assert [path.name for path in tmp_path.iterdir()] == ["town"]
    assert len(list((tmp_path / "town").iterdir())) == 4
    record = json.loads((tmp_path / "town/streets.graphml.gz.json").read_bytes())
    content = (tmp_path / "town/streets.graphml.gz").read_bytes()
    assert record["sha256"] == hashlib.sha256(content).hexdigest()
    streets = prepare_city(city())
    assert (streets.sizes["junction"], streets.quarter, streets.date) == (
        5,
        "Mitte",
        record["date"],
    )
    assert list(streets["osm_id"].to_numpy()[streets["in_quarter"]]) == [3]
    download_city(city())
    assert server.requests == ["/search", "/search", "/api/interpreter"]


def test_a_users_file_is_never_overwritten(city, server, save):
    own = save("mine", "own.graphml")
    download_city(city(network=str(own)))
    assert (own.read_text(), server.requests) == ("mine", ["/search"])


@pytest.mark.parametrize("path", ["/search", "/api/interpreter"])
def test_a_rate_limit_is_waited_out(city, server, path):
    server.faults[path] = [429]
    download_city(city())
    assert len(server.requests) == 4 and not prepare_city(city()).stand_in


@pytest.mark.parametrize(
    ("path", "fault", "changes", "cause"),
    [
        ("/search", 429, {"download_seconds": 0.9}, r"limits the rate \(HTTP 429\)"),
        ("/api/interpreter", 504, {}, r"is busy .*\(HTTP 504\)"),
        ("/search", 403, {}, "answered HTTP 403"),
        ("/search", "silence", {"download_seconds": 0.3}, "no full answer within download_seconds"),
        ("/api/interpreter", "silence", {"download_seconds": 0.5}, "no full answer within"),
        ("/api/interpreter", "query timed out", {}, "gave up part-way: .*timed out"),
        ("/api/interpreter", "cut short", {}, "cut short"),
        ("/api/interpreter", "cut short, with no length", {}, "cut short"),
        ("/search", "cut short", {}, "cut short"),
        ("/search", None, {"quarter": "Atlantis"}, "no match for 'Atlantis, Town'"),
        ("/search", None, {"place": "Well", "quarter": None}, "'Well' matches only a point"),
        ("/search", None, {"download": False}, "switched off"),
        ("/search", None, {"network": "town.osm.pbf"}, "end the name in .graphml"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_nothing(
    city, server, tmp_path, path, fault, changes, cause
):
    server.faults[path] = [fault] * 9
    with pytest.raises(DownloadError, match=f"^could not download [^\n]*{cause}[^\n]*$"):
        download_city(city(**changes))
    assert not list(tmp_path.iterdir())


def test_a_place_with_no_streets(city, server, tmp_path):
    server.elements = []
    with pytest.raises(DownloadError, match="no usable streets"):
        download_city(city())
    assert not list(tmp_path.iterdir())


def test_offline(city, tmp_path):
    with socket.socket() as deaf:  # bound but not listening, so it refuses every connection
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(DownloadError, match=f"cannot reach {address}"):
            download_city(city(nominatim_url=f"http://{address}"))
    assert not list(tmp_path.iterdir())


def test_the_workflow_falls_back_and_then_downloads_once(server, root, tmp_path):
    url = f"http://127.0.0.1:{server.server_port}"
    town = {"place": "Town", "network": "town.graphml", "districts": "d.json", "quarter": "Mitte"}
    town |= {"nominatim_url": url, "overpass_url": f"{url}/api", "download_seconds": 60}
    study = {"model": "vehicles", "city": "town", "fixed": {"vehicles": 3, "rides": 2}}
    (tmp_path / "config.yaml").write_text(
        json.dumps({"cities": {"town": town}, "studies": {"ours": study}})
    )

    def snakemake():
        command = [sys.executable, "-m", "snakemake", "-s", root / "Snakefile", "-c1", "ours"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        return done.stdout + done.stderr

    outlines, server.outlines = server.outlines, {}
    assert "This is not Town" in snakemake()
    assert "Nothing to be done" in snakemake()

    server.outlines = outlines
    (tmp_path / "results/data/streets/town.download.txt").unlink()
    snakemake()
    assert xr.load_dataset(tmp_path / "results/data/ours.nc").streets_source == "town.graphml"
    asked = len(server.requests)
    assert "Nothing to be done" in snakemake()
    assert len(server.requests) == asked
