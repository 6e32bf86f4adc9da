"""Letters as they came, and how far each folder has been read."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from pydantic import TypeAdapter
from sqlite_utils import Database

from robot.mail.arrivals import Arrival, Missed, Position
from robot.store.database import stamp

_HEADERS_BYTES = 32_000
_MISSED = TypeAdapter(tuple[Missed, ...])


@dataclass(frozen=True)
class StoredLetter:
    id: int  # the tracking number
    received: datetime
    whole: bool
    tries: int
    sender: str
    subject: str
    in_spam: bool
    uploaded_to: str  # the contest on whose page it was handed in; empty for mail
    by_link: str  # what an entry's owner sent by the private link: "details" or "protest"
    checked_by: str  # the domain of the servers that check senders for its mailbox, if it is known
    fingerprint: str


class Letters:
    def __init__(self, db: Database) -> None:
        self._db = db

    def position(self, account: str, folder: str) -> Position | None:
        for row in self._db.table("folders").rows_where(
            "account = ? and folder = ?", [account, folder]
        ):
            since, missed = datetime.fromisoformat(row["since"]), row["missed"]
            return Position(
                row["uidvalidity"], row["last_uid"], since, _MISSED.validate_json(missed)
            )
        return None

    def move_to(self, account: str, folder: str, position: Position) -> None:
        since, missed = stamp(position.since), _MISSED.dump_json(position.missed).decode()
        self._db.execute(
            "insert or replace into folders values (?, ?, ?, ?, ?, ?)",
            [account, folder, position.uidvalidity, position.last_uid, since, missed],
        )

    def missed(self, account: str) -> list[tuple[str, Missed]]:
        """The letters that a mailbox has not given yet, each with its folder."""
        rows = self._db.table("folders").rows_where("account = ?", [account], order_by="folder")
        return [(row["folder"], it) for row in rows for it in _MISSED.validate_json(row["missed"])]

    def miss_only_in(self, account: str, folders: Collection[str]) -> None:
        """Any other folder is gone, or is no longer read. If it comes back, it is read afresh."""
        for folder in {folder for folder, _ in self.missed(account)} - set(folders):
            self._db.table("folders").delete((account, folder))

    def add(
        self,
        arrival: Arrival,
        fingerprint: str,
        *,
        in_spam: bool = False,
        checked_by: str = "",
        uploaded_to: str = "",
        by_link: str = "",
        number: int | None = None,
    ) -> int | None:
        """The new letter's number; None if we have it already."""
        received = stamp(arrival.received)
        if self.number_of(fingerprint):
            self._db.execute(
                "update letters set received = min(received, ?) where fingerprint = ? and pending",
                [received, fingerprint],
            )
            return None
        came_by = [in_spam, uploaded_to, by_link, checked_by]
        number = self._db.execute(
            "insert into letters values (?, ?, ?, ?, ?, 1, 0, '', '', ?, ?, ?, ?)",
            [number, fingerprint, received, arrival.size, arrival.whole, *came_by],
        ).lastrowid
        self._db.execute("insert into raw_letters values (?, ?)", [number, arrival.raw])
        return number

    def number_of(self, fingerprint: str) -> int | None:
        sql = "select id from letters where fingerprint = ?"
        return next((row["id"] for row in self._db.query(sql, [fingerprint])), None)

    def uploads_since(self, moment: datetime, *, by_link: bool) -> list[tuple[str, int]]:
        """The sender and the size of each, in order of receipt."""
        sql = (
            "select sender, size from letters where received > ? and uploaded_to != ''"
            " and (by_link != '') = ? order by received"
        )
        return list(self._db.execute(sql, [stamp(moment), by_link]))

    def fingerprints_of_uploads(self) -> frozenset[str]:
        rows = self._db.execute("select fingerprint from letters where uploaded_to != ''")
        return frozenset(fingerprint for (fingerprint,) in rows)

    def mailed_before(self, letter: StoredLetter, sender: str) -> list[bytes]:
        """The start of each of an address's letters before this one."""
        sql = (
            "select substr(raw, 1, ?) from letters join raw_letters on letter = id"
            " where sender = ? and uploaded_to = '' and received <= ? and id != ?"
            " order by id desc"
        )
        values = [_HEADERS_BYTES, sender, stamp(letter.received), letter.id]
        return [bytes(head) for (head,) in self._db.execute(sql, values)]

    def is_pending(self, number: int) -> bool:
        return bool(self._db.table("letters").count_where("id = ? and pending", [number]))

    def pending(self, received_by: datetime | None = None) -> list[int]:
        sql = "select id from letters where pending = 1 and received <= ? order by received, id"
        return [
            row["id"] for row in self._db.query(sql, [stamp(received_by) if received_by else "9"])
        ]

    def get(self, number: int) -> StoredLetter | None:
        for row in self._db.table("letters").rows_where("id = ?", [number]):
            return StoredLetter(
                id=number,
                received=datetime.fromisoformat(row["received"]),
                whole=bool(row["whole"]),
                tries=row["tries"],
                sender=row["sender"],
                subject=row["subject"],
                in_spam=bool(row["in_spam"]),
                uploaded_to=row["uploaded_to"],
                by_link=row["by_link"],
                checked_by=row["checked_by"],
                fingerprint=row["fingerprint"],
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

    def replace_content(self, number: int, raw: bytes) -> None:
        self._db.execute("update raw_letters set raw = ? where letter = ?", [raw, number])
