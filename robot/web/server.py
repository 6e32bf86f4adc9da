"""Waitress, in a thread beside the service."""

import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.server import create_server

from robot.errors import RobotError
from robot.home.web_settings import Web
from robot.unpacking.limits import MB

_THREADS = 8


def listen(web: Web) -> socket.socket:
    family = socket.AF_INET6 if ":" in web.host else socket.AF_INET
    try:
        return socket.create_server((web.host, web.port), family=family)
    except OSError as cause:
        raise RobotError("cannot-listen", listen=web.listen, cause=cause.strerror) from None


@contextmanager
def serving(app: WSGIApplication, at: socket.socket, web: Web, most_bytes: int) -> Iterator[None]:
    """Past its own limit Waitress shows a bare page in English, so that is well above ours."""
    logging.getLogger("waitress").setLevel(logging.ERROR)
    connections: dict[int, Any] = {}
    proxy: dict[str, Any] = {
        "trusted_proxy": web.proxy,
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }
    server: Any = create_server(
        app,
        connections,
        sockets=[at],
        threads=_THREADS,
        connection_limit=200,
        ident="logrobot",
        max_request_body_size=2 * most_bytes + 16 * MB,
        **(proxy if web.proxy else {}),
    )
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(connections))
        thread.join(2)
