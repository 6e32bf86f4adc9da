"""Small things that the service must remember across restarts, by name."""

from collections.abc import Callable
from datetime import datetime, timedelta

from pydantic import TypeAdapter
from sqlite_utils import Database

from robot.errors import Problem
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
HOSTING_DOWN = "hosting down since"
HOSTING_TRIED = "hosting last tried"
CAP_REACHED = "cap reached"

_PROBLEM = TypeAdapter(Problem)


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

    def set(self, key: str, moment: datetime, cause: Problem | None = None) -> None:
        values = [key, stamp(moment), _PROBLEM.dump_json(cause).decode() if cause else None]
        self._db.execute("insert or replace into notes values (?, ?, ?)", values)

    def first_seen(self, key: str, now: datetime, cause: Problem | None = None) -> datetime:
        """The time noted, which is now if there was none. The cause is always the latest."""
        self._db.execute(
            "insert into notes values (?, ?, ?)"
            " on conflict (key) do update set problem = excluded.problem",
            [key, stamp(now), _PROBLEM.dump_json(cause).decode() if cause else None],
        )
        return self.get(key) or now

    def cause(self, key: str) -> Problem | None:
        row = self._db.execute("select problem from notes where key = ?", [key]).fetchone()
        return _PROBLEM.validate_json(row[0]) if row and row[0] else None

    def starting(self, start: str) -> list[str]:
        """The keys that start so."""
        rows = self._db.execute("select key from notes where instr(key, ?) = 1", [start])
        return [key for (key,) in rows]

    def clear_where(self, holds: Callable[[str], bool]) -> None:
        """Those whose key or cause it holds for."""
        for key, cause in self._db.execute("select key, problem from notes").fetchall():
            if holds(f"{key} {cause}"):
                self.clear(key)

    def turn_back(self, span: timedelta) -> None:
        self._db.execute(f"update notes set value = {earlier_by(span, 'value')}")

    def clear(self, key: str) -> None:
        self._db.execute("delete from notes where key = ?", [key])
