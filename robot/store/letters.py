"""Letters as they came, and how far each folder has been read."""

from dataclasses import dataclass
from datetime import datetime

from sqlite_utils import Database

from robot.mail.arrivals import Arrival, Position
from robot.store.database import stamp


@dataclass(frozen=True)
class StoredLetter:
    id: int  # the tracking number
    received: datetime
    whole: bool
    tries: int
    sender: str
    subject: str


class Letters:
    def __init__(self, db: Database) -> None:
        self._db = db

    def position(self, account: str, folder: str) -> Position | None:
        for row in self._db.table("folders").rows_where(
            "account = ? and folder = ?", [account, folder]
        ):
            return Position(
                row["uidvalidity"], row["last_uid"], datetime.fromisoformat(row["since"])
            )
        return None

    def move_to(self, account: str, folder: str, position: Position) -> None:
        self._db.execute(
            "insert or replace into folders values (?, ?, ?, ?, ?)",
            [account, folder, position.uidvalidity, position.last_uid, stamp(position.since)],
        )

    def add(self, arrival: Arrival, fingerprint: str) -> int | None:
        """The new letter's number; None if we have it already."""
        received = stamp(arrival.received)
        if self._db.execute(
            "select 1 from letters where fingerprint = ?", [fingerprint]
        ).fetchone():
            self._db.execute(
                "update letters set received = min(received, ?) where fingerprint = ? and pending",
                [received, fingerprint],
            )
            return None
        number = self._db.execute(
            "insert into letters values (null, ?, ?, ?, ?, 1, 0, '', '')",
            [fingerprint, received, arrival.size, arrival.whole],
        ).lastrowid
        self._db.execute("insert into raw_letters values (?, ?)", [number, arrival.raw])
        return number

    def pending(self, received_by: datetime | None = None) -> list[int]:
        sql = "select id from letters where pending = 1 and received <= ? order by received, id"
        return [
            row["id"] for row in self._db.query(sql, [stamp(received_by) if received_by else "9"])
        ]

    def get(self, number: int) -> StoredLetter | None:
        for row in self._db.table("letters").rows_where("id = ?", [number]):
            received = datetime.fromisoformat(row["received"])
            return StoredLetter(
                number, received, bool(row["whole"]), row["tries"], row["sender"], row["subject"]
            )
        return None

    def raw(self, number: int) -> bytes | None:
        row = self._db.execute("select raw from raw_letters where letter = ?", [number]).fetchone()
        return bytes(row[0]) if row else None

    def set_tries(self, number: int, tries: int) -> None:
        self._db.execute("update letters set tries = ? where id = ?", [tries, number])

    def describe(self, number: int, sender: str, subject: str) -> None:
        self._db.execute(
            "update letters set sender = ?, subject = ? where id = ?", [sender, subject, number]
        )

    def finish(self, number: int) -> None:
        self._db.execute("update letters set pending = 0 where id = ?", [number])

    def reopen(self, number: int) -> None:
        self._db.execute("update letters set pending = 1, tries = 0 where id = ?", [number])

    def drop_content(self, number: int) -> None:
        self._db.execute("delete from raw_letters where letter = ?", [number])
