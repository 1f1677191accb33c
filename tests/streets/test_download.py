"""Downloads, against loopback servers that are as strict as Nominatim and Overpass."""

import errno
import hashlib
import inspect
import io
import json
import re
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import osmnx as ox
import pytest
import shapely
from geopandas import GeoDataFrame
from pyproj import CRS
from shapely.geometry import shape

from selfreset.errors import InputError
from selfreset.parameters.city import City
from selfreset.streets.download import fetching, http_request
from selfreset.streets.download.city import DownloadError, download_city
from selfreset.streets.prepare import prepare_city

SEARCH, STREETS = "/search", "/api/interpreter"
NETWORK, DISTRICTS = Path("town/streets.graphml.gz"), Path("town/districts.geojson")
POINT = {"type": "Point", "coordinates": [8.004, 50.004]}
REPEATED = "<html><p><strong>Error</strong>: runtime error: open64: duplicate_query </p></html>"
REMARKS = {
    "timed out": 'runtime error: Query timed out in "recurse" after 180 seconds.',
    "out of memory": "runtime error: Query run out of memory using about 2048 MB of RAM.",
}


class SkippingClock:
    """Time passes only in pauses, which take none."""

    def __init__(self):
        self.now, self.after_pause = 0.0, lambda: None

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        self.after_pause()


def match(tag, outline, importance=0.5):
    key, value = tag.split("=")
    return {"class": key, "type": value, "importance": importance, "geojson": outline}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)["q"][0]
        self.answer(SEARCH, query, self.server.matches.get(query, []))

    def do_POST(self):
        query = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["data"][0]
        excluded = re.search(r'\["highway"!~"(.*?)"\]', query)[1]
        elements = [
            element
            for element in self.server.elements
            if not re.search(excluded, element.get("tags", {}).get("highway", ""))
        ]
        self.answer(STREETS, query, {"version": 0.6, "elements": elements})

    def answer(self, path, query, content):
        if urlsplit(self.path).path != path:
            return self.send(404)
        fault = self.server.next_fault(path, query, self.headers["User-Agent"])
        body = json.dumps(content)
        match fault:
            case None:
                self.send(200, body)
            case int(status):
                self.send(status)
            case (status, headers):
                self.send(status, headers=headers)
            case "silence":
                self.server.released.wait(30)
            case "trickle":
                self.send(200, "{", {"Content-Length": "9999"})
                while not self.server.released.wait(0.02):
                    self.wfile.write(b" ")
            case "hang up":
                pass
            case "cut short":
                self.send(200, body[:-50], {"Content-Length": str(len(body))})
            case "cut short, with no length":
                self.send(200, body[:-50])
            case "timed out" | "out of memory":
                half = {"elements": content["elements"][:-1], "remark": REMARKS[fault]}
                self.send(200, json.dumps(half))
            case page:
                self.send(200, page)

    def send(self, status, body="<html>Sorry</html>", headers=None):
        self.send_response_only(status)
        for name, value in (headers or {}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())


class MapServer(ThreadingHTTPServer):
    """Each path plays its list of faults, one a request, and then answers properly.

    A request that breaks a rule of the public servers is refused as there, and is an offence.
    """

    def __init__(self, clock, matches, elements):
        super().__init__(("127.0.0.1", 0), Handler, bind_and_activate=False)
        self.server_bind()  # connections are refused until it listens
        self.clock, self.matches, self.elements = clock, matches, elements
        self.faults, self.requests, self.offences = {SEARCH: [], STREETS: []}, [], []
        self.released, self.listening, self.barred_until = threading.Event(), False, 0
        self.url = f"http://127.0.0.1:{self.server_port}"

    def listen(self):
        if not self.listening:
            self.listening = True
            self.server_activate()
            threading.Thread(target=self.serve_forever, args=(0.005,)).start()

    def server_close(self):
        self.released.set()
        if self.listening:
            self.shutdown()
        super().server_close()

    def times(self, path):
        return [when for asked, _, when in self.requests if asked == path]

    def next_fault(self, path, query, agent):
        now, earlier = self.clock.monotonic(), self.times(path)
        self.requests.append((path, query, now))
        if not agent.startswith("selfreset/"):
            return self.offence("a stock user agent", 406)
        if path == SEARCH and earlier and now - earlier[-1] < 1:
            return self.offence("two searches in a second", 429)
        if path == STREETS:
            if now < self.barred_until:
                self.barred_until = float("inf")
                return self.offence("back within 30 s of a 429", 403)
            since = now - int(re.match(r"\[out:json\]\[timeout:(\d+)\]", query)[1])
            if sum(text == query and when >= since for _, text, when in self.requests) > 3:
                return self.offence("a fourth copy within the time-out", REPEATED)
        fault = self.faults[path].pop(0) if self.faults[path] else None
        if path == STREETS and fault == 429:
            self.barred_until = now + 30
        return fault

    def offence(self, rule, reply):
        self.offences.append(rule)
        return reply


@pytest.fixture(autouse=True)
def known_utm_zone(monkeypatch):
    """Looking up the town's zone would take most of each download's time."""
    monkeypatch.setattr(GeoDataFrame, "estimate_utm_crs", lambda _: CRS.from_epsg(32632))


@pytest.fixture
def clock():
    return SkippingClock()


@pytest.fixture
def new_server(clock, area, osm_elements, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    matches = {
        "Town": [match("boundary=administrative", area(0, 4))],
        "Mitte, Town": [match("place=suburb", area(2, 2))],
    }
    servers = []
    with ExitStack() as stack:

        def new(listening=True):
            servers.append(stack.enter_context(MapServer(clock, matches, osm_elements)))
            if listening:
                servers[-1].listen()
            # Should OSMnx ever send for itself, it reaches no public server.
            monkeypatch.setattr(ox.settings, "overpass_url", f"{servers[-1].url}/api")
            return servers[-1]

        yield new
    assert not [offence for server in servers for offence in server.offences]


@pytest.fixture
def server(new_server):
    return new_server()


@pytest.fixture
def city(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    usual = {"network": str(NETWORK), "districts": str(DISTRICTS), "place": "Town"}
    usual |= {"quarter": "Mitte", "nominatim_url": server.url, "overpass_url": f"{server.url}/api"}
    return lambda **changes: City.checked(usual | changes)


@pytest.fixture
def download(city, clock):
    return lambda **changes: download_city(city(**changes), clock)


@pytest.fixture
def resolve_as(monkeypatch):
    """Replaces the name look-up, so that no other host is ever contacted."""

    def install(*ports, error=None):
        def look_up(*_, **__):
            if error:
                raise error
            return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", ("127.0.0.1", p)) for p in ports]

        monkeypatch.setattr(socket, "getaddrinfo", look_up)

    return install


def failing(cause):
    return pytest.raises(DownloadError, match=f"^could not download [^\n]*{cause}[^\n]*$")


def junctions_in_quarter(city):
    streets = prepare_city(city)
    return list(streets["osm_id"].to_numpy()[streets["in_quarter"]])


def test_a_download_is_kept_with_its_record_and_made_once(city, download, server, tmp_path):
    osmnx_before = dict(vars(ox.settings)), dict(vars(ox._overpass)), socket.getaddrinfo
    download()
    assert (dict(vars(ox.settings)), dict(vars(ox._overpass)), socket.getaddrinfo) == osmnx_before
    assert len([path for path in tmp_path.rglob("*") if path.is_file()]) == 4
    record = json.loads(Path(f"{NETWORK}.json").read_bytes())
    assert record["sha256"] == hashlib.sha256(NETWORK.read_bytes()).hexdigest()
    streets = prepare_city(city())
    assert (streets.sizes["junction"], streets.quarter) == (5, "Mitte")
    assert streets.date == record["date"]
    assert junctions_in_quarter(city()) == [3]
    download()
    assert [path for path, *_ in server.requests] == [SEARCH, SEARCH, STREETS]


def test_a_users_file_is_never_overwritten(download, server, clock, save):
    own = save("mine", "own.graphml")
    download(network=str(own))
    assert (own.read_text(), server.times(STREETS)) == ("mine", [])
    server.faults[STREETS] = [504]
    clock.sleep(1)
    clock.after_pause = lambda: NETWORK.write_text("put there meanwhile")
    download()
    assert NETWORK.read_text() == "put there meanwhile"


@pytest.mark.parametrize(
    ("ways", "has_footway", "has_one_way"),
    [
        (None, False, True),
        ("drive", False, True),
        ("bike", False, True),
        ("walk", True, False),
        ("all", True, True),
    ],
)
def test_the_download_follows_ways(download, monkeypatch, ways, has_footway, has_one_way):
    monkeypatch.setattr(ox.settings, "all_oneway", True)  # a notebook's own setting
    download(ways=ways, network="town.graphml")
    edges = [edge for *_, edge in ox.load_graphml("town.graphml").edges(data=True)]
    assert any("footway" in edge["highway"] for edge in edges) == has_footway
    assert any(edge["oneway"] for edge in edges) == has_one_way
    assert json.loads(Path("town.graphml.json").read_bytes())["ways"] == (ways or "drive")


@pytest.mark.parametrize(
    "faults",
    [
        [429] * 5,
        [504] * 8,
        [504, 429, 503, 502, 500],
        [REPEATED] * 3,
        ["timed out", "cut short", "cut short, with no length"],
        ["hang up"] * 2,
        [504] + ["hang up"] * 5,
    ],
    ids=lambda faults: str(faults)[:30],
)
def test_a_struggling_overpass_is_waited_for_within_its_rules(city, download, server, faults):
    server.faults[STREETS] = list(faults)
    download()
    assert len(server.times(STREETS)) == len(faults) + 1
    assert prepare_city(city()).sizes["junction"] == 5


def test_the_mock_refuses_a_fourth_copy_and_the_download_outlasts_that(download, server, clock):
    for _ in range(4):
        download(quarter=None)
        NETWORK.unlink()
        clock.sleep(1)
    assert set(server.offences) == {"a fourth copy within the time-out"}
    server.offences.clear()  # a run cannot know what earlier ones asked


@pytest.mark.parametrize("path", [SEARCH, STREETS])
@pytest.mark.parametrize(
    ("fault", "pause"),
    [
        (429, 30),
        ((429, {"Retry-After": "1"}), 30),
        ((429, {"Retry-After": "soon"}), 30),
        ((429, {"Retry-After": "95"}), 95),
        (
            (
                503,
                {
                    "Retry-After": formatdate(1e9 + 70, usegmt=True),
                    "Date": formatdate(1e9, usegmt=True),
                },
            ),
            70,
        ),
        (504, 15),
    ],
)
def test_the_pause_is_as_asked_and_is_announced(download, server, capsys, path, fault, pause):
    server.faults[path] = [fault]
    download(quarter=None)
    first, second = server.times(path)
    assert second - first == pause
    assert re.search(
        rf"\(HTTP \d+\)\.\nWaiting {pause} s before asking 127", capsys.readouterr().out
    )


@pytest.mark.parametrize("path", [SEARCH, STREETS])
@pytest.mark.parametrize("fault", [429, 504])
def test_the_whole_of_download_seconds_is_used(download, server, clock, path, fault):
    server.faults[path] = [fault] * 99
    with failing(f"HTTP {fault}.*download_seconds"):
        download(quarter=None)
    assert 540 < server.times(path)[-1] <= clock.now < 600
    assert max(b - a for a, b in pairwise(server.times(path))) < 150


def test_a_pause_shrinks_to_fit_the_deadline_unless_the_server_demands_it(download, server, clock):
    server.faults[STREETS] = [504]
    download(download_seconds=12)
    NETWORK.unlink()
    clock.sleep(200)
    server.faults[STREETS], start = [429], clock.now
    with failing(r"limits the rate \(HTTP 429\)"):
        download(download_seconds=25)
    assert clock.now == start


@pytest.mark.parametrize("fault", ["silence", "trickle"])
def test_a_reply_that_never_ends_is_given_up(download, server, fault):
    server.faults[SEARCH] = [fault]
    with failing("no full answer in time; download_seconds"):
        download(quarter=None, download_seconds=0.3)


@pytest.mark.parametrize("fault", [429, 504, 403, REPEATED, "timed out", "hang up", "refuses"])
def test_the_next_server_of_a_list_is_asked_at_once(download, new_server, server, clock, fault):
    first = new_server(listening=fault != "refuses")
    first.faults[STREETS] = [fault]
    download(quarter=None, overpass_url=[f"{first.url}/api", f"{server.url}/api/interpreter"])
    assert NETWORK.exists() and clock.now == 0
    assert len(first.requests) == (fault != "refuses")


def test_a_silent_server_leaves_time_for_the_next(download, server, clock, monkeypatch):
    def request_json(method, url, fields, silence_seconds, seconds):
        if "/silent/" not in url:
            return http_request.request_json(method, url, fields, silence_seconds, seconds)
        clock.sleep(min(silence_seconds, seconds))  # a socket's wait cannot be skipped
        raise http_request.Busy("gave no full answer in time")

    monkeypatch.setattr(fetching, "request_json", request_json)
    urls = [f"{server.url}/silent", f"{server.url}/api"]
    download(quarter=None, overpass_url=urls, download_seconds=100)
    assert server.times(STREETS) == [50]


def test_a_list_is_gone_through_again(download, new_server, server, clock):
    late = new_server(listening=False)
    server.faults[STREETS] = [504] * 99
    clock.after_pause = lambda: clock.now > 100 and late.listen()
    download(overpass_url=[f"{late.url}/api", f"{server.url}/api"])
    assert len(late.requests) == 1 and len(server.times(STREETS)) == 3


@pytest.mark.parametrize(("key", "folder"), [("nominatim_url", ""), ("overpass_url", "/api")])
def test_a_refused_connection_is_retried_but_not_for_long(download, new_server, clock, key, folder):
    late = new_server(listening=False)
    with failing(f"127.0.0.1:{late.server_port} refused the connection"):
        download(**{key: late.url + folder})
    assert clock.now < 15
    opens = clock.now + 8
    clock.sleep(1)
    clock.after_pause = lambda: clock.now > opens and late.listen()
    download(**{key: late.url + folder})
    assert NETWORK.exists()


def test_a_server_that_only_hangs_up_is_not_waited_for(download, server, clock):
    server.faults[STREETS] = ["hang up"] * 99
    with failing("dropped the connection"):
        download()
    assert clock.now < 15


def test_every_address_of_a_host_is_tried(download, new_server, server, clock, resolve_as):
    resolve_as(new_server(listening=False).server_port, server.server_port)
    download(quarter=None, nominatim_url="http://localhost", overpass_url="http://localhost/api")
    assert NETWORK.exists() and clock.now == 0


@pytest.mark.parametrize(
    "error",
    [
        socket.gaierror(socket.EAI_NONAME, "Name or service not known"),
        socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution"),
        OSError(errno.ENETUNREACH, "Network is unreachable"),
        OSError(errno.EHOSTUNREACH, "No route to host"),
        OSError(errno.EPERM, "Operation not permitted"),
        TimeoutError(errno.ETIMEDOUT, "Connection timed out"),
    ],
    ids=lambda error: error.strerror,
)
def test_offline_fails_with_no_pause(download, clock, tmp_path, resolve_as, monkeypatch, error):
    def connect(*_):
        raise error

    resolve_as(1, 2, error=error if isinstance(error, socket.gaierror) else None)
    monkeypatch.setattr(socket.socket, "connect", connect)
    with failing(f"gz and .*geojson: .*cannot be reached .{error.strerror}.*online"):
        download()
    assert clock.now == 0 and not list(tmp_path.iterdir())


def test_a_name_look_up_that_hangs_counts_as_offline(download, server, monkeypatch):
    monkeypatch.setattr(fetching, "CONNECT_SECONDS", 0.05)
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: server.released.wait(30))
    with failing("timed out.*online"):
        download()


def test_a_connection_that_is_lost_midway_is_waited_for(download, server, clock, resolve_as):
    def reconnect_later():
        lost = socket.gaierror(socket.EAI_AGAIN, "No network") if clock.now < 90 else None
        resolve_as(server.server_port, error=lost)

    server.faults[STREETS], clock.after_pause = [504], reconnect_later
    download(quarter=None)
    assert NETWORK.exists() and clock.now >= 90


def test_a_proxy_is_used_where_the_server_itself_cannot_be_reached(
    download, new_server, server, monkeypatch
):
    monkeypatch.setenv("no_proxy", "none")
    monkeypatch.setenv("http_proxy", server.url)
    barred = new_server(listening=False).url
    download(nominatim_url=barred, overpass_url=f"{barred}/api")
    assert len(server.requests) == 3


def test_a_failure_before_the_streets_does_not_import_osmnx(city):
    script = f"""
import sys
from selfreset.parameters.city import City
from selfreset.streets.download.city import DownloadError, download_city
try:
    download_city(City(**{city(place="Nowhere", quarter=None).model_dump()!r}))
except DownloadError as error:
    print(error, {{"osmnx", "geopandas", "pandas", "numba"}} & set(sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.endswith("check the spelling set()\n"), done.stderr


@pytest.mark.parametrize(
    "tag",
    [
        "leisure=park",
        "building=yes",
        "railway=station",
        "landuse=cemetery",
        "place=square",
        "boundary=protected_area",
        "boundary=national_park",
    ],
)
def test_a_namesake_is_never_the_quarter(city, download, server, clock, area, tag):
    server.matches["Mitte, Town"] = [match(tag, area(0, 4), importance=0.9)]
    with failing(f"geojson: 'Mitte, Town' matches only {tag}, not a district"):
        download()
    assert NETWORK.exists() and not DISTRICTS.exists()
    server.matches["Mitte, Town"].append(match("boundary=administrative", area(2, 2)))
    clock.sleep(1)
    download()
    assert junctions_in_quarter(city()) == [3]


@pytest.mark.parametrize("found", ["no match", "only a point", "outside the city"])
def test_a_missing_quarter_keeps_the_streets_and_costs_one_request(
    download, server, clock, area, found
):
    server.matches["Mitte, Town"] = {
        "no match": [],
        "only a point": [match("place=suburb", POINT), match("leisure=park", area(2, 2))],
        "outside the city": [match("place=village", area(50, 51))],
    }[found]
    for requests in (3, 4):
        with failing(found) as failure:
            download()
        assert str(NETWORK) not in str(failure.value)
        assert NETWORK.exists() and not DISTRICTS.exists() and len(server.requests) == requests
        clock.sleep(1)
    assert clock.now == 3


def test_a_quarter_that_keeps_the_geocoder_busy_leaves_time_for_the_streets(download, server):
    server.faults[SEARCH] = [None] + [503] * 99
    with failing("geojson: .*HTTP 503"):
        download()
    assert NETWORK.exists()


def test_the_place_is_a_town_before_it_is_anything_else(download, server, clock, area):
    campus = match("amenity=university", area(0, 4), importance=0.9)
    server.matches["Town"] = [campus, match("place=town", POINT)]
    with failing("'Town' matches only a point"):
        download(quarter=None)
    server.matches["Town"] = [campus]
    clock.sleep(1)
    download(quarter=None)
    assert NETWORK.exists()


def test_the_owner_of_each_outline_is_named(download, server, capsys):
    county = {"display_name": "Town County", "addresstype": "county"}
    server.matches["Town"] = [match("place=town", POINT, 0.9), server.matches["Town"][0] | county]
    server.matches["Mitte, Town"][0]["display_name"] = "Mitte, Elsewhere"
    download()
    said = capsys.readouterr().out
    for path, name in {
        NETWORK: "Town County (county)",
        DISTRICTS: "Mitte, Elsewhere (suburb)",
    }.items():
        assert name in said
        assert json.loads(Path(f"{path}.json").read_bytes())["outline_of"] == name


def test_osmnx_still_sends_through_the_private_function_that_is_replaced(download, server):
    assert list(inspect.signature(ox._overpass._overpass_request).parameters) == ["data"]
    download(quarter=None)
    assert len(server.times(STREETS)) == 1  # OSMnx's own request would be an offence


def test_an_outline_that_crosses_itself_is_repaired(download, server, area):
    (a, b, c, d, _) = area(0, 4)["coordinates"][0]
    bow_tie = {"type": "Polygon", "coordinates": [[a, c, b, d, a]]}
    server.matches["Mitte, Town"] = [match("place=suburb", bow_tie)]
    download()
    kept = shape(json.loads(DISTRICTS.read_bytes())["features"][0]["geometry"])
    assert kept.is_valid and kept.area == pytest.approx(shapely.Polygon([a, b, c, d]).area / 2)


@pytest.mark.parametrize(
    ("path", "fault", "changes", "cause"),
    [
        (SEARCH, 403, {}, "answered HTTP 403"),
        (SEARCH, "<html>Log in to the guest network</html>", {}, "a web page instead of data"),
        (SEARCH, '{"error": "what?"}', {}, "no list of places"),
        (STREETS, 400, {}, "answered HTTP 400"),
        (STREETS, "out of memory", {}, "gave up part-way .*out of memory"),
        (STREETS, '{"elements": []}', {}, "no usable streets"),
        (STREETS, "[]", {}, "no usable streets"),
        (SEARCH, None, {"place": "Atlantis"}, "no match for 'Atlantis'"),
        (SEARCH, None, {"download": False}, "switched off"),
        (SEARCH, None, {"place": None}, "no place is set"),
        (SEARCH, None, {"network": "town.osm.pbf"}, "end the name in .graphml"),
        (SEARCH, None, {"network": f"{__file__}/town.graphml"}, "not a folder that you may write"),
        (SEARCH, None, {"network": __file__, "quarter": "WARD=4"}, "names a property"),
    ],
)
def test_a_lasting_failure_names_its_cause_at_once_and_leaves_nothing(
    download, server, clock, tmp_path, path, fault, changes, cause
):
    server.faults[path] = [fault] * 9
    with failing(cause):
        download(**{"quarter": None} | changes)
    assert clock.now == 0 and not list(tmp_path.iterdir())


def test_the_quarter_is_kept_when_the_streets_fail(download, server):
    server.faults[STREETS] = [504] * 99
    with failing("gz: .*HTTP 504"):
        download()
    assert DISTRICTS.exists() and not NETWORK.exists()


def test_any_name_stays_text_and_reaches_any_console_at_once(download, server, clock, monkeypatch):
    quarter = '西区 & #1 "x"'
    server.matches[f"{quarter}, Town"] = server.matches["Mitte, Town"]
    console, seen = io.BytesIO(), []
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console, encoding="latin-1"))
    server.faults[STREETS] = [429]
    clock.after_pause = lambda: seen.append(console.getvalue())
    download(quarter=quarter, overpass_url=server.url.replace("//", "//me:secret@") + "/api")
    assert DISTRICTS.exists() and b"\\u897f" in seen[-1] and b"Waiting 30 s" in seen[-1]
    assert b"secret" not in console.getvalue()


@pytest.mark.parametrize(
    "url", [[], "", "localhost/api", "http://localhost:x", ["http://localhost", 5]]
)
def test_a_bad_url_is_refused_with_the_config(url):
    with pytest.raises(InputError, match=r"^overpass_url: must (be a URL|hold at least one)"):
        City.checked({"network": "town.graphml", "overpass_url": url})
