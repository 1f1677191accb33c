"""Asks a service's servers in turn, and waits as they demand, until a deadline."""

import math
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol
from urllib.parse import urlsplit

from selfreset.errors import InputError
from selfreset.streets.download.http_request import (
    CONNECT_SECONDS,
    Busy,
    RateLimited,
    Rejected,
    RequestFailure,
    Unreachable,
    check_connection,
    request_json,
)

_REQUEST_GAP_SECONDS = 1  # Nominatim allows one request a second
_RATE_LIMIT_SECONDS = 30  # the public Overpass server blocks those who return sooner after a 429
_SHORTEST_BUSY_PAUSE, _FIRST_BUSY_PAUSE, _LONGEST_PAUSE = 5, 15, 60
_REFUSAL_SECONDS = 12  # how long a server that has never answered is waited for
_LAST_TRY_SECONDS = 30  # pauses shrink so that a last try has this long
_MOST_REPEATS = 3


class DownloadError(InputError):
    """The files could not be fetched; the message is one line."""


class Clock(Protocol):
    """The module `time` is one."""

    def monotonic(self) -> float: ...
    def sleep(self, seconds: float, /) -> None: ...


def announce(message: str) -> None:
    """Print at once, even a name that the console's encoding lacks."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(message.encode(encoding, "backslashreplace").decode(encoding), flush=True)


@dataclass
class _Server:
    url: str
    has_answered: bool = False
    allowed_at: float = -math.inf  # the server's own rules forbid an earlier request
    planned_at: float = -math.inf  # later than that, to give a busy server room
    ruled_out: bool = False
    problem: str = "was not asked"
    failed_at: list[float] = field(default_factory=list)
    sent_at: list[float] = field(default_factory=list)

    @property
    def name(self) -> str:
        return urlsplit(self.url).netloc.rpartition("@")[2]  # without a password

    @property
    def seems_down(self) -> bool:
        if self.has_answered or not self.failed_at:
            return False
        return self.allowed_at - self.failed_at[0] > _REFUSAL_SECONDS


class Service:
    """Servers that give the same answers.

    ``silence_seconds`` is the longest that one may think. It is sent the same request at most
    three times within ``repeat_seconds``.
    """

    def __init__(
        self,
        urls: Iterable[str],
        method: str,
        clock: Clock,
        *,
        silence_seconds: float,
        repeat_seconds: float = 0,
    ) -> None:
        self._servers = [_Server(url) for url in dict.fromkeys(urls)]
        self._method, self._clock = method, clock
        self._silence_seconds, self._repeat_seconds = silence_seconds, repeat_seconds

    def ask(self, subject: str, fields: Mapping[str, str], deadline: float) -> Any:
        """The first whole answer. ``subject`` tells the user what is asked for."""
        seconds = deadline - self._clock.monotonic()
        last_try = deadline - min(_LAST_TRY_SECONDS, seconds / 4)
        # A silent server must leave time for the others.
        silence = min(self._silence_seconds, seconds / len(self._servers))
        for server in self._servers:
            server.sent_at.clear()
        while True:
            server = self._wait_for_server(last_try, deadline)
            announce(f"Asking {server.name} for {subject}.")
            try:
                return self._send(server, fields, silence, deadline)
            except RequestFailure as failure:
                self._note_failure(server, failure)
                announce(f"{server.name} {failure}.")

    def _wait_for_server(self, last_try: float, deadline: float) -> _Server:
        now = self._clock.monotonic()

        def turn(server: _Server) -> float:
            return max(now, server.allowed_at, min(server.planned_at, last_try))

        usable = [server for server in self._servers if not server.ruled_out]
        hopeful = [server for server in usable if not server.seems_down]
        if not any(turn(server) < deadline for server in hopeful):
            raise self._giving_up(out_of_time=bool(hopeful))
        server = min(usable, key=lambda server: (turn(server), len(server.failed_at)))
        if (pause := turn(server) - now) > 0:
            if server.failed_at:
                announce(
                    f"Waiting {pause:.0f} s before asking {server.name} again; "
                    f"{deadline - now:.0f} s are left."
                )
            self._clock.sleep(pause)
        return server

    def _send(
        self, server: _Server, fields: Mapping[str, str], silence: float, deadline: float
    ) -> Any:
        now = self._clock.monotonic
        check_connection(server.url, min(CONNECT_SECONDS, deadline - now()))
        try:
            answer = request_json(self._method, server.url, fields, silence, deadline - now())
        finally:
            server.sent_at.append(now())
        server.has_answered, server.allowed_at = True, now() + _REQUEST_GAP_SECONDS
        server.problem = "was not asked"
        server.failed_at.clear()
        return answer

    def _note_failure(self, server: _Server, failure: RequestFailure) -> None:
        now = self._clock.monotonic()
        server.problem = str(failure)
        server.failed_at.append(now)
        server.has_answered |= isinstance(failure, Busy)
        # Once a server has answered, a lost connection is likelier to return than not.
        offline = isinstance(failure, Unreachable) and not server.has_answered
        server.ruled_out = offline or isinstance(failure, Rejected)
        if offline:
            server.problem += "; is this machine online?"
        shortest, planned = _pauses(failure, len(server.failed_at))
        server.allowed_at, server.planned_at = now + shortest, now + planned
        if len(server.sent_at) >= _MOST_REPEATS:
            oldest = server.sent_at[-_MOST_REPEATS]
            server.allowed_at = max(server.allowed_at, oldest + self._repeat_seconds)

    def _giving_up(self, out_of_time: bool) -> DownloadError:
        problems = ", and ".join(f"{server.name} {server.problem}" for server in self._servers)
        if out_of_time:
            problems += "; download_seconds leaves no time for another try, so run again later"
        return DownloadError(problems)


def _pauses(failure: RequestFailure, failures: int) -> tuple[float, float]:
    """The shortest pause that is allowed after this many failures, and the one to aim for."""
    if not isinstance(failure, Busy):
        return (min(failures, _LONGEST_PAUSE),) * 2
    limited = isinstance(failure, RateLimited)
    first = _RATE_LIMIT_SECONDS if limited else _FIRST_BUSY_PAUSE
    shortest: float = _RATE_LIMIT_SECONDS if limited else _SHORTEST_BUSY_PAUSE
    if failure.retry_after is not None:
        shortest = max(failure.retry_after, _REQUEST_GAP_SECONDS)
    return shortest, min(first * failures, _LONGEST_PAUSE)
