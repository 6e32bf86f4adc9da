"""Folders that the robot does not read, and how much mail each has gained since the last digest."""

from collections.abc import Collection
from datetime import datetime

from sqlite_utils import Database

from robot.mail.arrivals import Position
from robot.store.database import stamp


class UnreadFolders:
    """Their positions are apart from the read ones': a folder that is added is read whole."""

    def __init__(self, db: Database) -> None:
        self._db = db

    def position(self, account: str, folder: str) -> Position | None:
        row = self._db.execute(
            "select uidvalidity, last_uid, since from unread_folders"
            " where account = ? and folder = ?",
            [account, folder],
        ).fetchone()
        return Position(row[0], row[1], datetime.fromisoformat(row[2])) if row else None

    def move_to(self, account: str, folder: str, position: Position, gained: int) -> None:
        self._db.execute(
            "insert into unread_folders values (?, ?, ?, ?, ?, ?) on conflict (account, folder)"
            " do update set uidvalidity = excluded.uidvalidity, last_uid = excluded.last_uid,"
            " since = excluded.since, gained = gained + excluded.gained",
            [
                account,
                folder,
                position.uidvalidity,
                position.last_uid,
                stamp(position.since),
                gained,
            ],
        )

    def with_new_mail(self, account: str) -> dict[str, int]:
        sql = (
            "select folder, gained from unread_folders where account = ? and gained order by folder"
        )
        return dict(self._db.execute(sql, [account]).fetchall())

    def keep_only(self, account: str, folders: Collection[str]) -> None:
        for folder in self.with_new_mail(account).keys() - set(folders):
            self._db.table("unread_folders").delete((account, folder))

    def mark_in_digest(self) -> None:
        self._db.execute("update unread_folders set gained = 0")
