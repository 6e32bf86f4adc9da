"""A connection to an IMAP server, which outlives a hang-up.

It uses only LIST, EXAMINE and UID FETCH. Providers differ in what else they take: mail.ru has no
IDLE, and has refused SEARCH.
"""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError
from imapclient.response_parser import parse_fetch_response

from robot.mail.folders import Listed
from robot.mail.servers import FolderError, ImapServer

_HANG_UPS = (OSError, EOFError, IMAPClientAbortError)
_TROUBLE = (*_HANG_UPS, IMAPClientError, ValueError)


class Link:
    """Whatever goes wrong, but for one letter's own trouble, is a ServerError."""

    def __init__(self, server: ImapServer) -> None:
        self._server = server
        self._client: Any = None
        self._folder, self._uidvalidity = "", 0

    def connect(self) -> None:
        server = self._server
        password, tls = server.password(), server.tls()
        with self._failing():
            self._client = IMAPClient(
                server.host,
                server.port,
                ssl=server.security == "ssl",
                ssl_context=tls,
                timeout=server.timeout_seconds,
            )
            self._client.normalise_times = False  # or INTERNALDATE comes as naive local time
            if server.security == "starttls":
                self._client.starttls(tls)
            if (server.user + password).isascii():
                self._client.login(server.user, password)
            else:
                self._client.plain_login(server.user, password)

    def close(self) -> None:
        with contextlib.suppress(*_TROUBLE):
            if self._client:
                self._client.logout()
        self._drop()

    def listing(self) -> list[Listed]:
        with self._failing():
            return list(self._client.list_folders())

    def examine(self, folder: str) -> tuple[int, int | None]:
        """Open a folder, read-only. Gives its UIDVALIDITY, and a bound on its UIDs if known."""
        if not self._client:
            self.connect()
        with self._failing(folder):
            selected = self._client.select_folder(folder, readonly=True)
        self._folder, self._uidvalidity = folder, selected[b"UIDVALIDITY"]
        return self._uidvalidity, selected.get(b"UIDNEXT") if selected[b"EXISTS"] else 1

    def uids_from(self, first: int) -> list[int]:
        with self._failing(self._folder):
            # IMAPClient's own fetch takes no range.
            status, data = self._client._imap.uid("FETCH", f"{first}:*", "(UID)")
            if status != "OK":
                raise IMAPClientError(data[-1].decode(errors="replace"))
            # `n:*` also gives the last letter when its UID is below n.
            return sorted(uid for uid in parse_fetch_response(data) if uid >= first)

    def fetch(self, uids: Sequence[int], item: str) -> tuple[dict[int, Any], dict[int, str]]:
        """One item of each letter, and why some were not given. A deleted one is in neither."""
        if not uids:
            return {}, {}
        key, cause = item.replace(".PEEK", "").encode(), f"{item}: NIL"
        try:
            answer = self._client.fetch(uids, [item])
        except _TROUBLE as trouble:
            answer, cause = {}, self._server.quote(trouble)
            if isinstance(trouble, _HANG_UPS):
                self._drop()
        given = {uid: it[key] for uid, it in answer.items() if it.get(key) not in (None, b"")}
        if not (left := [uid for uid in uids if uid not in given]):
            return given, {}
        left = self._still_there(left)
        if len(uids) == 1:
            return given, dict.fromkeys(left, cause)
        withheld: dict[int, str] = {}
        for uid in left:  # alone, for one bad letter spoils the answer about all
            one, why_not = self.fetch([uid], item)
            given, withheld = given | one, withheld | why_not
        return given, withheld

    def _still_there(self, uids: list[int]) -> list[int]:
        """The folder is opened afresh, or the server would go on listing a deleted letter."""
        before = self._uidvalidity
        uidvalidity, next_uid = self.examine(self._folder)
        with self._failing(self._folder):
            if uidvalidity != before:
                raise IMAPClientError("UIDVALIDITY changed")
        present = set() if next_uid == 1 else set(self.uids_from(min(uids)))
        return [uid for uid in uids if uid in present]

    def _drop(self) -> None:
        with contextlib.suppress(*_TROUBLE):
            if self._client:
                self._client.shutdown()
        self._client = None

    @contextlib.contextmanager
    def _failing(self, folder: str = "") -> Iterator[None]:
        try:
            yield
        except LoginError as cause:
            self._drop()
            raise self._server.failure("IMAP", cause, "server-login") from None
        except _TROUBLE as cause:
            if isinstance(cause, _HANG_UPS):
                self._drop()
            if not folder:
                raise self._server.failure("IMAP", cause) from None
            account, said = self._server.account, self._server.quote(cause)
            raise FolderError(
                "folder-refused", folder=folder, account=account, cause=said
            ) from None
