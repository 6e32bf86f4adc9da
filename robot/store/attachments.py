"""The attachments of letters in the outbox. One that many letters carry is stored once."""

from collections.abc import Mapping

from sqlite_utils import Database

from robot.mail.compose import encoded
from robot.mail.letter import File


class Attachments:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, outgoing: int, files: Mapping[int, File]) -> None:
        """Each comes with the position in the stored message at which its body belongs."""
        for position, file in files.items():
            digest = file.digest
            if not self._db.execute(
                "select 1 from attachments where hash = ?", [digest]
            ).fetchone():
                self._db.execute("insert into attachments values (?, ?)", [digest, encoded(file)])
            self._db.execute("insert into attached values (?, ?, ?)", [outgoing, position, digest])

    def drop(self, outgoing: int) -> None:
        """A body goes with the last letter that carries it."""
        hashes = self._db.execute(
            "select hash from attached where outgoing = ?", [outgoing]
        ).fetchall()
        self._db.execute("delete from attached where outgoing = ?", [outgoing])
        sql = "delete from attachments where hash = ? and hash not in (select hash from attached)"
        self._db.conn.executemany(sql, hashes)

    def of(self, outgoing: int) -> dict[int, bytes]:
        sql = "select position, body from attached join attachments using (hash) where outgoing = ?"
        return dict(self._db.execute(sql, [outgoing]).fetchall())
