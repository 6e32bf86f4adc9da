"""Every draw of a lottery, so that nobody can try seeds unseen until a friend wins."""

import json
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlite_utils import Database

from robot.store.database import stamp


@dataclass(frozen=True)
class Drawn:
    contest: str
    version: int  # of the final run
    seed: str
    time: datetime
    calls: list[str]  # that held a ticket; the final run stores them
    winner: str | None

    @property
    def tickets(self) -> int:
        return len(self.calls)


class Draws:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, drawn: Drawn) -> None:
        """To repeat a draw in order to check it is no new draw."""
        row = asdict(drawn) | {"time": stamp(drawn.time), "tickets": drawn.tickets}
        del row["calls"]
        self._db.table("draws").insert(row, ignore=True)

    def of(self, contest: str) -> list[Drawn]:
        rows = self._db.execute(
            "select version, seed, draws.time, eligible, winner"
            " from draws join finals using (contest, version)"
            " where contest = ? order by draws.rowid",
            [contest],
        )
        return [
            Drawn(contest, version, seed, datetime.fromisoformat(time), json.loads(calls), winner)
            for version, seed, time, calls, winner in rows
        ]
