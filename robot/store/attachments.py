"""The attachments of letters in the outbox. One that many letters carry is stored once."""

import hashlib
from collections.abc import Mapping

from sqlite_utils import Database


class Attachments:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, outgoing: int, bodies: Mapping[int, bytes]) -> None:
        """Each body comes with the position in the stored message at which it belongs."""
        for position, body in bodies.items():
            digest = hashlib.sha256(body).hexdigest()
            self._db.execute("insert or ignore into attachments values (?, ?)", [digest, body])
            self._db.execute("insert into attached values (?, ?, ?)", [outgoing, position, digest])

    def of(self, outgoing: int) -> dict[int, bytes]:
        sql = "select position, body from attached join attachments using (hash) where outgoing = ?"
        return dict(self._db.execute(sql, [outgoing]).fetchall())
