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
_TROUBLE = (OSError, IMAPClientError, EOFError, UnicodeError)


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
            for uid in batch:
                arrival = self._fetch(uid, facts.get(uid, {}), since, most_bytes)
                position = replace(position, last_uid=uid)
                yield arrival, position

    def _fetch(
        self, uid: int, facts: dict[bytes, Any], since: datetime, most_bytes: int
    ) -> Arrival | None:
        if b"INTERNALDATE" in facts and _received(facts) < since:
            return None
        size = facts.get(b"RFC822.SIZE", 0)
        section = "" if size <= most_bytes else "HEADER"
        fetched = self._client.fetch([uid], [f"BODY.PEEK[{section}]"]).get(uid, {})
        raw = fetched.get(f"BODY[{section}]".encode())
        if raw is not None and b"INTERNALDATE" in facts:
            return Arrival(raw, _received(facts), size, whole=not section)
        if uid in self._client.search(["UID", uid]):  # not deleted, so it must not be passed over
            raise IMAPClientError(f"the server withholds message {uid}")
        return None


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


def _received(facts: dict[bytes, Any]) -> datetime:
    moment: datetime = facts[b"INTERNALDATE"]
    return moment.astimezone(UTC)
