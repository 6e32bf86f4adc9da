"""Small things that the service must remember across restarts, by name."""

from datetime import datetime, timedelta

from sqlite_utils import Database

from robot.store.database import earlier_by, stamp

LAST_POLL = "last poll"
LAST_WHOLE_FETCH = "last whole fetch"
LAST_DIGEST = "last digest"
SENDING_PAUSED = "sending paused until"
BLOCKED_SINCE = "blocked since"
BACKUP_FAILED = "backup failed"
SECOND_COPY_FAILED = "second copy failed"
EARLIER_VERSIONS_KEPT = "earlier versions kept"
PAGES_DOWN = "pages down since"


def down_since(server: str) -> str:
    return f"down since: {server}"


def missing_since(account: str) -> str:
    return f"missing letters since: {account}"


class Notes:
    """Each note is a time: of the last poll, since when a mailbox is down, when a code expires."""

    def __init__(self, db: Database) -> None:
        self._db = db

    def get(self, key: str) -> datetime | None:
        row = self._db.execute("select value from notes where key = ?", [key]).fetchone()
        return datetime.fromisoformat(row[0]) if row else None

    def set(self, key: str, moment: datetime) -> None:
        self._db.execute("insert or replace into notes values (?, ?)", [key, stamp(moment)])

    def first_seen(self, key: str, now: datetime) -> datetime:
        """The time noted, which is now if there was none."""
        self._db.execute("insert or ignore into notes values (?, ?)", [key, stamp(now)])
        return self.get(key) or now

    def starting(self, start: str) -> list[str]:
        """The keys that start so."""
        rows = self._db.execute("select key from notes where instr(key, ?) = 1", [start])
        return [key for (key,) in rows]

    def turn_back(self, span: timedelta) -> None:
        self._db.execute(f"update notes set value = {earlier_by(span, 'value')}")

    def clear(self, key: str) -> None:
        self._db.execute("delete from notes where key = ?", [key])
