"""The judges' decisions. An undone one stays on the list."""

from collections.abc import Collection, Sequence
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

    def rewrite(self, decision: Decision) -> None:
        """Only erasing rewrites a decision."""
        texts = {"value": decision.value, "reason": decision.reason, "undone": decision.undone}
        self._db.table("decisions").update(decision.id, texts)

    def listing(self) -> list[Decision]:
        return self._where("1", [])

    def of_contest(self, contest: str) -> list[Decision]:
        """The undone ones too."""
        return self._where("contest = ?", [contest])

    def in_force(self, contest: str, call: str | None = None) -> list[Decision]:
        if call is None:
            return self._where("contest = ? and undone = ''", [contest])
        return self._where("contest = ? and call = ? and undone = ''", [contest, call])

    def in_force_on(self, contest: str | None, call: str | None) -> list[Decision]:
        """Either may be None, as for a letter that named no station."""
        return self._where("contest is ? and call is ? and undone = ''", [contest, call])

    def version(self) -> int:
        """It grows with each decision that is made or undone."""
        sql = "select count(*) + count(nullif(undone, '')) from decisions"
        return int(self._db.execute(sql).fetchone()[0])

    def on_submissions(self, numbers: Collection[int]) -> dict[int, Decision]:
        """For each that has one, the last decision on it that is in force."""
        listed = ", ".join(str(int(number)) for number in numbers)
        found = self._where(f"undone = '' and submission in ({listed})", [])
        return {decision.submission: decision for decision in found if decision.submission}

    def settled_submissions(self) -> set[int]:
        sql = "select submission from decisions where undone = '' and kind != 'enter'"
        return {number for (number,) in self._db.execute(sql) if number}

    def _where(self, condition: str, values: Sequence[str | None]) -> list[Decision]:
        return [
            replace(Decision(**row), time=datetime.fromisoformat(row["time"]))
            for row in self._db.table("decisions").rows_where(condition, values, order_by="id")
        ]
