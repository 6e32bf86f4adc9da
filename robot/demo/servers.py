"""A real IMAP server (pymap) and a real SMTP server (aiosmtpd) inside this process."""

import asyncio
import contextlib
import logging
import ssl
import threading
from argparse import Namespace
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from aiosmtpd.smtp import SMTP, Envelope
from proxyprotocol.sock import SocketInfoLocal
from pymap.backend.dict import DictBackend
from pymap.imap import IMAPServer
from pysasl.hashing import Cleartext

from robot.mail.compose import safe_file_name

HOST = "127.0.0.1"


@dataclass
class Postbox:
    """Keeps the letters that the SMTP server is given, each with its recipient."""

    letters: list[tuple[str, bytes]] = field(default_factory=list)
    folder: Path | None = None  # where each is saved as well

    async def handle_DATA(self, server: SMTP, session: object, envelope: Envelope) -> str:  # noqa: N802
        for to in envelope.rcpt_tos:
            self.letters.append((to, raw := envelope.original_content or b""))
            if self.folder:
                name = safe_file_name(to.partition("@")[0])
                (self.folder / f"{len(self.letters):02}-{name}.eml").write_bytes(raw)
        return "250 OK"


def imap_server(
    user: str, password: str, *, starttls: ssl.SSLContext | None = None, **listening: Any
) -> contextlib.AbstractContextManager[int]:
    """Gives the port. The listener is asyncio's, for pymap's drops connections on Python 3.13."""

    async def start() -> asyncio.Server:
        args = Namespace(host=HOST, port=0, debug=False, cert=None, key=None, tls=bool(starttls))
        vars(args).update(proxy_protocol=None, demo_data=False)
        vars(args).update(demo_user=user, demo_password=password)
        backend, config = await DictBackend.init(
            args, hash_context=Cleartext(), invalid_user_sleep=0, ssl_context=starttls
        )
        imap = IMAPServer(backend.login, config)

        async def serve(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            with contextlib.suppress(OSError, EOFError, asyncio.CancelledError):
                await imap(reader, writer, SocketInfoLocal(writer))

        return await asyncio.start_server(serve, HOST, **{"port": 0, **listening})

    return _serving(start)


def smtp_server(
    postbox: Postbox, port: int = 0, tls: ssl.SSLContext | None = None, **options: Any
) -> contextlib.AbstractContextManager[int]:
    """Gives the port. `options` go to aiosmtpd, whose Controller could not pick a free port."""
    logging.getLogger("mail.log").setLevel(logging.CRITICAL)

    async def start() -> asyncio.Server:
        return await asyncio.get_running_loop().create_server(
            lambda: SMTP(postbox, hostname="localhost", **options), HOST, port, ssl=tls
        )

    return _serving(start)


@contextlib.contextmanager
def _serving(start: Callable[[], Awaitable[asyncio.Server]]) -> Iterator[int]:
    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(start())
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()

    async def stop() -> None:
        server.close()
        connections = asyncio.all_tasks() - {asyncio.current_task()}
        for task in connections:
            task.cancel()
        await asyncio.gather(*connections, return_exceptions=True)

    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        asyncio.run_coroutine_threadsafe(stop(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
