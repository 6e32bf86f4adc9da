"""The judges' decisions. An undone one stays on the list."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import datetime

from sqlite_utils import Database

from robot.judging.model import Decision
from robot.store.database import stamp


class Decisions:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, decision: Decision) -> Decision:
        row = asdict(decision) | {"id": None, "time": stamp(decision.time)}
        number = self._db.table("decisions").insert(row).last_rowid
        assert number
        return replace(decision, id=number)

    def undo(self, number: int, how: str) -> None:
        self._db.table("decisions").update(number, {"undone": how})

    def listing(self) -> list[Decision]:
        return self._where("1", [])

    def in_force(self, contest: str, call: str | None = None) -> list[Decision]:
        if call is None:
            return self._where("contest = ? and undone = ''", [contest])
        return self._where("contest = ? and call = ? and undone = ''", [contest, call])

    def version(self) -> int:
        """It grows with each decision that is made or undone."""
        sql = "select count(*) + count(nullif(undone, '')) from decisions"
        return int(self._db.execute(sql).fetchone()[0])

    def settled_submissions(self) -> set[int]:
        return {d.submission for d in self._where("undone = ''", []) if d.submission}

    def _where(self, condition: str, values: Sequence[str]) -> list[Decision]:
        return [
            replace(Decision(**row), time=datetime.fromisoformat(row["time"]))
            for row in self._db.table("decisions").rows_where(condition, values, order_by="id")
        ]
