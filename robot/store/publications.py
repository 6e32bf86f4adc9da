"""The results that each contest's entrants were last sent. Public pages show only these."""

from dataclasses import dataclass
from datetime import datetime

from sqlite_utils import Database

from robot.store.database import stamp


@dataclass(frozen=True)
class Publication:
    contest: str
    version: int  # of the final run; 0 for preliminary results
    time: datetime


class Publications:
    def __init__(self, db: Database) -> None:
        self._db = db

    def set(self, it: Publication, results_csv: bytes) -> None:
        row = [it.contest, it.version, stamp(it.time), results_csv]
        self._db.execute("insert or replace into publications values (?, ?, ?, ?)", row)

    def of(self, contest: str) -> Publication | None:
        sql = "select version, time from publications where contest = ?"
        row = self._db.execute(sql, [contest]).fetchone()
        return Publication(contest, row[0], datetime.fromisoformat(row[1])) if row else None

    def results_csv(self, it: Publication) -> bytes:
        return bytes(self._db.table("publications").get(it.contest)["results_csv"])
