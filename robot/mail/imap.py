"""Reading a mailbox without changing it."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError

from robot.mail.arrivals import Arrival, Position
from robot.mail.servers import ImapServer

_SPAM_NAMES = {"спам", "spam", "junk", "junk e-mail", "junk email", "нежелательная почта"}
_BATCH = 200
_LOAD_BYTES = 1_000_000
_TROUBLE = (OSError, IMAPClientError, EOFError, UnicodeError)

Facts = dict[int, dict[bytes, Any]]  # what the server says of each UID


class Mailbox:
    def __init__(self, client: Any, server: ImapServer) -> None:
        self._client = client
        self._server = server

    def spam_folders(self) -> list[str]:
        found = []
        for flags, delimiter, name in self._client.list_folders():
            marks = {flag.lower() for flag in flags}
            leaf = str(name).rpartition(delimiter.decode())[2] if delimiter else str(name)
            is_spam = marks & {b"\\junk", b"\\spam"} or leaf.lower() in _SPAM_NAMES
            if is_spam and not marks & {b"\\noselect", b"\\nonexistent"}:
                found.append(str(name))
        return found

    def folders(self) -> list[str]:
        return list(dict.fromkeys(["INBOX", *self.spam_folders(), *self._server.folders]))

    def newest_received(self, folder: str) -> datetime | None:
        """When a folder got its latest letter, by the server's clock."""
        if not self._client.select_folder(folder, readonly=True)[b"EXISTS"]:
            return None
        found = self._client.fetch(self._client.search(["UID", "*"]), ["INTERNALDATE"])
        return max((_received(facts) for facts in found.values()), default=None)

    def read(
        self, folder: str, known: Position | None, since: datetime, most_bytes: int
    ) -> Iterator[tuple[Arrival | None, Position]]:
        """Each new letter, with the position to record together with it."""
        selected = self._client.select_folder(folder, readonly=True)
        position = Position(selected[b"UIDVALIDITY"], 0, since)
        if known and known.uidvalidity == position.uidvalidity and known.since <= since:
            position = known
        next_uid = selected.get(b"UIDNEXT")
        if not selected[b"EXISTS"] or (next_uid and next_uid <= position.last_uid + 1):
            return
        # SINCE compares dates in the server's own zone, hence the spare day.
        criteria = ["UID", f"{position.last_uid + 1}:*", "SINCE", since.date() - timedelta(days=1)]
        # `n:*` also gives the last letter when its UID is below n.
        uids = sorted(uid for uid in self._client.search(criteria) if uid > position.last_uid)
        for start in range(0, len(uids), _BATCH):
            batch = uids[start : start + _BATCH]
            facts = self._client.fetch(batch, ["INTERNALDATE", "RFC822.SIZE"])
            wanted = {
                uid: facts.get(uid, {})
                for uid in batch
                if b"INTERNALDATE" not in facts.get(uid, {}) or _received(facts[uid]) >= since
            }
            for load in _loads(wanted, most_bytes):
                for uid, arrival in self._download(load, most_bytes):
                    position = replace(position, last_uid=uid)
                    yield arrival, position
            if position.last_uid < batch[-1]:
                yield None, replace(position, last_uid=batch[-1])

    def _download(self, load: Facts, most_bytes: int) -> Iterator[tuple[int, Arrival]]:
        section = "" if sum(map(_size, load.values())) <= most_bytes else "HEADER"
        fetched = self._client.fetch(list(load), [f"BODY.PEEK[{section}]"])
        for uid, facts in load.items():
            raw = fetched.get(uid, {}).get(f"BODY[{section}]".encode())
            if raw is not None and b"INTERNALDATE" in facts:
                yield uid, Arrival(raw, _received(facts), _size(facts), whole=not section)
            elif uid in self._client.search(["UID", uid]):  # not deleted, so not to be passed over
                raise IMAPClientError(f"the server withholds message {uid}")


@contextlib.contextmanager
def open_mailbox(server: ImapServer) -> Iterator[Mailbox]:
    """Whatever goes wrong with the connection, inside the block too, is a ServerError."""
    password, tls = server.password(), server.tls()
    client = None
    try:
        client = IMAPClient(
            server.host,
            server.port,
            ssl=server.security == "ssl",
            ssl_context=tls,
            timeout=server.timeout_seconds,
        )
        client.normalise_times = False  # or INTERNALDATE comes as naive local time
        if server.security == "starttls":
            client.starttls(tls)
        if (server.user + password).isascii():
            client.login(server.user, password)
        else:
            client.plain_login(server.user, password)
        yield Mailbox(client, server)
        with contextlib.suppress(*_TROUBLE):
            client.logout()
    except LoginError as cause:
        raise server.failure("IMAP", cause, "server-login") from None
    except _TROUBLE as cause:
        raise server.failure("IMAP", cause) from None
    finally:
        if client:
            with contextlib.suppress(*_TROUBLE):
                client.shutdown()


def _loads(letters: Facts, most_bytes: int) -> Iterator[Facts]:
    """Small letters are downloaded together, and a large one alone."""
    load: Facts = {}
    size = 0
    for uid, facts in letters.items():
        if load and size + _size(facts) > min(_LOAD_BYTES, most_bytes):
            yield load
            load, size = {}, 0
        load[uid] = facts
        size += _size(facts)
    if load:
        yield load


def _size(facts: dict[bytes, Any]) -> int:
    return int(facts.get(b"RFC822.SIZE", 0))


def _received(facts: dict[bytes, Any]) -> datetime:
    moment: datetime = facts[b"INTERNALDATE"]
    return moment.astimezone(UTC)
