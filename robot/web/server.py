"""Waitress, in a thread beside the service, set up to hold under a crowd.

One thread reads all connections, and notes when each request's last byte came. Nothing that a page
does can delay that note.
"""

import io
import logging
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from operator import attrgetter
from typing import Any
from weakref import WeakSet
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server
from waitress.task import ThreadedTaskDispatcher, WSGITask
from werkzeug.middleware.proxy_fix import ProxyFix

from robot.errors import RobotError
from robot.home.robot import utc_now
from robot.home.web_settings import Web
from robot.unpacking.limits import MB

ARRIVED = "logrobot.arrived"  # in a request's environment: when its last byte came

_READERS = 8
_MOST_CONNECTIONS = 400  # Windows watches at most 512 sockets, and Linux opens 1,024 files
_SECONDS_TO_FINISH = 5
# A thread that wakes waits this long for one that computes. The usual 5 ms add up to seconds.
_SWITCH_SECONDS = 0.0002


def listen(web: Web) -> socket.socket:
    family = socket.AF_INET6 if ":" in web.host else socket.AF_INET
    try:
        return socket.create_server((web.host, web.port), family=family)
    except OSError as cause:
        raise RobotError("cannot-listen", listen=web.listen, cause=cause.strerror) from None


@contextmanager
def serving(
    app: WSGIApplication,
    at: socket.socket,
    web: Web,
    most_bytes: int,
    clock: Callable[[], datetime] = utc_now,
) -> Iterator[None]:
    """A body far over `most_bytes` is not kept, and the app is told only how long it was."""
    logging.getLogger("waitress").setLevel(logging.ERROR)
    sys.setswitchinterval(_SWITCH_SECONDS)
    connections: dict[int, Any] = {}
    threads = _Threads()
    server: Any = create_server(
        _behind_a_proxy(app, web),
        connections,
        _dispatcher=threads,  # type: ignore[arg-type]
        sockets=[at],
        connection_limit=_MOST_CONNECTIONS + 50,
        recv_bytes=MB,
        asyncore_use_poll=True,  # `select` fails once large uploads have opened a thousand files
        ident="logrobot",
        max_request_body_size=sys.maxsize,
        clear_untrusted_proxy_headers=False,
    )
    server.channel_class = _Connection
    server.clock, server.most_kept = clock, 2 * most_bytes + 16 * MB
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield
    finally:
        threads.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(connections))
        thread.join(2)


def _behind_a_proxy(app: WSGIApplication, web: Web) -> WSGIApplication:
    """Only the proxy is believed about who the visitor is. It may be named, as `localhost` is."""
    proxies = web.proxy_addresses()
    forwarded = ProxyFix(app, x_for=1, x_proto=1)

    def choose(environ: Any, start_response: Any) -> Any:
        is_the_proxy = web.proxy == "*" or environ["REMOTE_ADDR"] in proxies
        return (forwarded if is_the_proxy else app)(environ, start_response)

    return choose


class _Request(HTTPRequestParser):
    """Notes when it is whole. Past `most_kept` bytes the rest of its body is read and dropped.

    A client that is cut off while it sends never sees the answer.
    """

    arrived: datetime

    def __init__(self, server: Any) -> None:
        super().__init__(server.adj)
        self._server = server

    def received(self, data: bytes) -> int:
        body: Any = self.body_rcv
        if body is not None and max(self.content_length, len(body)) > self._server.most_kept:
            body.buf = _Dropped.instead_of(body.buf)
        taken = super().received(data)
        if self.completed:
            self.arrived = self._server.clock()
        return taken


class _Dropped:
    """Stands in for Waitress's buffer of a body, and keeps only its length."""

    def __init__(self, length: int) -> None:
        self._length = length

    @classmethod
    def instead_of(cls, buffer: Any) -> "_Dropped":
        length = len(buffer)
        buffer.close()
        return cls(length)

    def __len__(self) -> int:
        return self._length

    def append(self, data: bytes) -> None:
        self._length += len(data)

    def getfile(self) -> io.BytesIO:
        return io.BytesIO()

    def close(self) -> None:
        """There is nothing to free."""


class _Task(WSGITask):
    def get_environment(self) -> Any:
        request: Any = self.request
        environ: Any = super().get_environment()
        environ[ARRIVED] = request.arrived
        return environ


class _Connection(HTTPChannel):
    """When there are too many, a new one takes the place of the one that was silent longest."""

    task_class = _Task

    def __init__(self, server: Any, *args: Any, **options: Any) -> None:
        others = server.active_channels.values()
        if len(others) >= _MOST_CONNECTIONS and (
            idle := [other for other in others if not (other.requests or other.will_close)]
        ):
            min(idle, key=attrgetter("last_activity")).will_close = True
        self.parser_class = lambda _: _Request(server)  # type: ignore[assignment]
        super().__init__(server, *args, **options)


class _Threads:
    """Pages that are only read share a few threads. A form may wait its turn, so it has its own."""

    def __init__(self) -> None:
        self._readers = ThreadedTaskDispatcher()
        self._readers.set_thread_count(_READERS)
        self._forms: WeakSet[threading.Thread] = WeakSet()

    def add_task(self, connection: Any) -> None:
        if getattr(connection.requests[0], "command", "") != "POST":
            self._readers.add_task(connection)
            return
        thread = threading.Thread(target=connection.service, daemon=True)
        thread.start()
        self._forms.add(thread)

    def shutdown(self) -> None:
        until = time.monotonic() + _SECONDS_TO_FINISH
        self._readers.shutdown(timeout=_SECONDS_TO_FINISH)
        for thread in list(self._forms):
            thread.join(max(0, until - time.monotonic()))
