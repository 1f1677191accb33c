"""Asks Nominatim and Overpass through OSMnx, within a deadline.

Left alone, OSMnx retries a busy server for ever, takes the partial answer of a query that timed
out for a whole one, and leaves a cache folder behind.
"""

import socket
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar
from urllib.parse import urlsplit

import osmnx as ox
import requests
import shapely

from selfreset.errors import InputError
from selfreset.parameters.city import City
from selfreset.version import __version__

_CONNECT_SECONDS = 5
_BUSY_STATUSES = (429, 503, 504)
_FIRST_PAUSE_SECONDS = 15  # doubled at each refusal, unless the server names a pause
_settings_in_use = threading.Lock()

Fetched = TypeVar("Fetched")


class DownloadError(InputError):
    """The files could not be fetched; the message is one line."""


def fetch_within_deadline(city: City, fetch: Callable[[], Fetched]) -> Fetched:
    """Run ``fetch``, which calls OSMnx, against the city's servers."""
    deadline = time.monotonic() + city.download_seconds
    outcome: Future[Fetched] = Future()

    def work() -> None:
        try:
            with _settings_in_use, _settings(city, deadline):
                fetched = fetch()
            outcome.set_result(fetched)
        except Exception as error:
            outcome.set_exception(error)

    # No socket time-out bounds a name look-up or a reply that trickles in, but a thread can be
    # left behind. It writes nothing, and stops at its next reply.
    threading.Thread(target=work, daemon=True).start()
    try:
        return outcome.result(min(city.download_seconds, threading.TIMEOUT_MAX))
    except (TimeoutError, requests.ReadTimeout):
        problem = f"no full answer within download_seconds ({city.download_seconds:g} s)"
    except (requests.exceptions.ChunkedEncodingError, requests.JSONDecodeError):
        problem = "the server's reply was cut short or is not JSON"
    except requests.RequestException as error:
        address = _host(error.request.url) if error.request else str(error)
        problem = f"cannot reach {address}; is this machine online?"
    except DownloadError:
        raise
    except (ValueError, LookupError, TypeError) as error:
        problem = f"the reply holds no usable streets or outline ({error})"
    raise DownloadError(problem)


def find_outline(query: str) -> shapely.Geometry:
    try:
        return ox.geocode_to_gdf(query).geometry.iloc[0]
    except TypeError:
        raise DownloadError(f"{query!r} matches only a point or a line, not an area") from None
    except ox._errors.InsufficientResponseError:
        raise DownloadError(f"the geocoder has no match for {query!r}") from None


@contextmanager
def _settings(city: City, deadline: float) -> Iterator[None]:
    seconds = min(city.download_seconds, 3600)
    ours = {
        "nominatim_url": city.nominatim_url,
        "overpass_url": city.overpass_url,
        "doh_url_template": None,  # ask no third party
        "use_cache": False,
        "overpass_rate_limit": False,  # its wait for a slot has no bound; `_vetted` waits instead
        "overpass_settings": "[out:json][timeout:180]",
        "requests_timeout": (min(_CONNECT_SECONDS, seconds), seconds),
        "requests_kwargs": {"hooks": {"response": partial(_vetted, deadline)}},
        "http_user_agent": f"selfreset/{__version__} (through OSMnx)",
    }
    theirs, resolver = {key: getattr(ox.settings, key) for key in ours}, socket.getaddrinfo
    vars(ox.settings).update(ours)
    try:
        yield
    finally:
        vars(ox.settings).update(theirs)
        socket.getaddrinfo = resolver  # OSMnx replaces it for the whole process


def _vetted(deadline: float, reply: requests.Response, **sending: Any) -> requests.Response:
    """Wait out a rate limit while there is time, and let only a whole answer through."""
    host, pause = _host(reply.url), _FIRST_PAUSE_SECONDS
    while reply.status_code in _BUSY_STATUSES:
        asked = reply.headers.get("Retry-After", "")
        wait, pause = (max(1, int(asked)) if asked.isdecimal() else pause), 2 * pause
        reply.close()
        if time.monotonic() + wait > deadline:
            raise DownloadError(
                f"{host} is busy or limits the rate (HTTP {reply.status_code}); try again later"
            )
        time.sleep(wait)
        reply = reply.connection.send(reply.request, **sending)
    if time.monotonic() > deadline:
        raise TimeoutError
    if not reply.ok:
        raise DownloadError(f"{host} answered HTTP {reply.status_code} {reply.reason}")
    answer = None if reply.is_redirect else reply.json()
    if isinstance(answer, dict) and "error" in answer.get("remark", ""):
        raise DownloadError(f"{host} gave up part-way: {answer['remark']}")
    return reply


def _host(url: str | None) -> str:
    return urlsplit(url or "").netloc.rpartition("@")[2]
