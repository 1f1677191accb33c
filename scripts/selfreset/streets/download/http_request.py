"""Sends one request to a map server, and sorts its failures by what can be done about them."""

import html
import re
import socket
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar
from urllib.parse import urlsplit

import requests
from requests.utils import get_environ_proxies, prepend_scheme_if_needed, select_proxy

from selfreset.version import __version__

# A resolver takes five seconds to turn to its second name server.
CONNECT_SECONDS = 7
_HEADERS = {"User-Agent": f"selfreset/{__version__}", "Accept-Language": "en"}
_BUSY_STATUSES = (408, 500, 502, 503, 504)
_LONGEST_QUOTE = 160

Result = TypeVar("Result")


class RequestFailure(Exception):
    """The message is the rest of a sentence that starts with the server's name."""


class Unreachable(RequestFailure):
    """No connection can be made, as when this machine is offline."""


class Refused(RequestFailure):
    """The host is there, but turned the connection away."""


class Dropped(RequestFailure):
    """The server closed the connection without a reply."""


class Rejected(RequestFailure):
    """Asking this server again would not help."""


class Busy(RequestFailure):
    """The server may do better later, in ``retry_after`` seconds if it named a time."""

    def __init__(self, message: str, retry_after: float | None = None) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class RateLimited(Busy):
    """The server says that this machine asks too often."""


def check_connection(url: str, seconds: float) -> None:
    """Find out within ``seconds`` whether any address of the server, or of its proxy, connects.

    Requests has no limit for the name look-up, spends its whole time-out on each address, and
    reports only the last one's error, so it cannot tell quickly whether this machine is offline.
    """
    proxy = select_proxy(url, get_environ_proxies(url))
    through = " through the proxy" if proxy else ""
    try:
        target = urlsplit(prepend_scheme_if_needed(proxy, "http") if proxy else url)
        port = target.port or (443 if target.scheme == "https" else 80)
        _within(seconds, lambda: _connect(target.hostname, port, seconds))
    except ConnectionRefusedError:
        raise Refused(f"refused the connection{through}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error) or "timed out"
        raise Unreachable(f"cannot be reached{through} ({cause})") from None


def request_json(
    method: str, url: str, fields: Mapping[str, str], silence_seconds: float, seconds: float
) -> Any:
    """The whole answer, within ``seconds`` and with no gap longer than ``silence_seconds``."""

    def send() -> requests.Response:
        query, body = (fields, None) if method == "GET" else (None, fields)
        timeout = CONNECT_SECONDS, silence_seconds
        return requests.request(
            method, url, params=query, data=body, headers=_HEADERS, timeout=timeout
        )

    try:
        reply = _within(seconds, send)
    except (TimeoutError, requests.ReadTimeout):
        raise Busy("gave no full answer in time") from None
    except (requests.exceptions.ChunkedEncodingError, requests.exceptions.ContentDecodingError):
        raise Busy("sent a reply that was cut short") from None
    except requests.exceptions.SSLError:
        raise Unreachable("cannot be reached (its TLS certificate or handshake failed)") from None
    except requests.exceptions.ProxyError:
        raise Unreachable("cannot be reached (the proxy does not let the request pass)") from None
    except requests.ConnectionError:
        raise Dropped("dropped the connection") from None
    except requests.RequestException as error:
        raise Rejected(f"cannot be asked ({type(error).__name__})") from None
    return _read_answer(reply)


def _connect(host: str | None, port: int, seconds: float) -> None:
    addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    errors = []
    for family, kind, protocol, _, address in addresses:
        try:
            with socket.socket(family, kind, protocol) as connection:
                connection.settimeout(seconds / (len(addresses) + 1))
                connection.connect(address)
                return
        except OSError as error:
            errors.append(error)
    # One refusal shows that there is a network, even if other addresses have no route.
    raise next((e for e in errors if isinstance(e, ConnectionRefusedError)), errors[0])


def _within(seconds: float, work: Callable[[], Result]) -> Result:
    """No socket time-out bounds a look-up or a reply that trickles in, but a thread can be left."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(min(seconds, threading.TIMEOUT_MAX))


def _read_answer(reply: requests.Response) -> Any:
    status = reply.status_code
    if status == 429:
        raise RateLimited("limits the rate (HTTP 429)", _retry_after(reply))
    if status in _BUSY_STATUSES:
        raise Busy(f"is busy (HTTP {status})", _retry_after(reply))
    if not reply.ok:
        raise Rejected(f"answered HTTP {status} {_quoted(reply.reason)}")
    try:
        answer = reply.json()
    except ValueError:
        raise _why_not_json(reply.content.decode(errors="replace")) from None
    # Overpass has sent status 200 long before a query fails, so it can only add a remark.
    remark = str(answer.get("remark", "")) if isinstance(answer, dict) else ""
    if "error" in remark:
        failure = Rejected if "out of memory" in remark else Busy
        raise failure(f"gave up part-way ({_quoted(remark)})")
    return answer


def _why_not_json(text: str) -> RequestFailure:
    if text.lstrip()[:1] in ("", "{", "["):
        return Busy("sent a reply that was cut short")
    # Overpass turns away a repeated query with status 200 and a web page.
    if complaint := re.search(r"runtime error[^<]*", text):
        return Busy(f"turned the query away ({_quoted(html.unescape(complaint[0]))})")
    return Rejected("sent a web page instead of data (is the URL wrong, or a login needed?)")


def _retry_after(reply: requests.Response) -> float | None:
    """The header holds either seconds or a date, which is by the server's own clock."""
    asked = reply.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    with suppress(ValueError, TypeError):
        sent = reply.headers.get("Date")
        now = parsedate_to_datetime(sent) if sent else datetime.now(UTC)
        return (parsedate_to_datetime(asked) - now).total_seconds()
    return None


def _quoted(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:_LONGEST_QUOTE]
