"""Every draw of a lottery, so that nobody can try seeds unseen until a friend wins."""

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
    tickets: int
    winner: str | None


class Draws:
    def __init__(self, db: Database) -> None:
        self._table = db.table("draws")

    def add(self, drawn: Drawn) -> None:
        """To repeat a draw in order to check it is no new draw."""
        self._table.insert(asdict(drawn) | {"time": stamp(drawn.time)}, ignore=True)

    def of(self, contest: str) -> list[Drawn]:
        rows = self._table.rows_where("contest = ?", [contest], order_by="rowid")
        return [Drawn(time=datetime.fromisoformat(row.pop("time")), **row) for row in rows]
