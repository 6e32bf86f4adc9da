"""What entrants have asked about their details: to have a name hidden, or all of them erased."""

from collections.abc import Mapping
from datetime import datetime

from sqlite_utils import Database

from robot.store.database import stamp

EVERY_CONTEST = ""


class Wishes:
    def __init__(self, db: Database) -> None:
        self._db = db

    def hide_name(self, contest: str, call: str, *, is_hidden: bool = True) -> None:
        """A wish for every contest takes the place of earlier ones for single contests."""
        if contest == EVERY_CONTEST:
            self._db.execute("delete from name_wishes where call = ?", [call])
        sql = "insert or replace into name_wishes values (?, ?, ?)"
        self._db.execute(sql, [contest, call, is_hidden])

    def hidden_names(self, contest: str) -> frozenset[str]:
        """The calls whose names stay off this contest's public pages."""
        sql = "select call, is_hidden from name_wishes where contest in (?, ?) order by contest"
        wishes = dict(self._db.execute(sql, [EVERY_CONTEST, contest]).fetchall())
        return frozenset(call for call, is_hidden in wishes.items() if is_hidden)

    def note_erasure(self, call: str, time: datetime, judge: str, reason: str) -> None:
        sql = "insert into erasures values (?, ?, ?, ?)"
        self._db.execute(sql, [call, stamp(time), judge, reason])

    def erasures(self) -> Mapping[str, datetime]:
        """When each call's details were last erased."""
        rows = self._db.execute("select call, max(time) from erasures group by call")
        return {call: datetime.fromisoformat(time) for call, time in rows}

    def version(self) -> str:
        """It changes with any wish."""
        sql = (
            "select (select count(*) from erasures) || ' ' || count(*) || ' '"
            " || total(rowid) || ' ' || total(rowid * is_hidden) from name_wishes"
        )
        return str(self._db.execute(sql).fetchone()[0])
