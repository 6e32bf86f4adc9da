"""The results that each contest's entrants were last sent. Public pages show only these."""

from collections import Counter
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlite_utils import Database

from robot.store.database import stamp

PRELIMINARY = 0  # stands for a version's number


@dataclass(frozen=True)
class Publication:
    contest: str
    version: int  # of the final run, or PRELIMINARY
    time: datetime
    protests_until: datetime | None = None  # as announced, so no clock and no rule moves it


@dataclass(frozen=True)
class Mailed:
    """The last letter with results that went to an entrant."""

    contest: str
    call: str
    recipient: str
    version: int  # that it told of
    last_final: int  # the last final version that this recipient was sent; 0 if none
    digest: str  # of a preliminary report, whose text is kept nowhere else
    is_withdrawal: bool  # it said that the entry has left the results
    outgoing: int  # its number in the outbox


class Publications:
    def __init__(self, db: Database) -> None:
        self._db = db

    def set(self, publication: Publication, results_csv: bytes) -> None:
        until = publication.protests_until
        row = asdict(publication) | {
            "time": stamp(publication.time),
            "protests_until": stamp(until) if until else None,
            "results_csv": results_csv,
        }
        self._db.table("publications").insert(row, replace=True)

    def of(self, contest: str) -> Publication | None:
        sql = "select version, time, protests_until from publications where contest = ?"
        for version, time, until in self._db.execute(sql, [contest]):
            last_day = datetime.fromisoformat(until) if until else None
            return Publication(contest, version, datetime.fromisoformat(time), last_day)
        return None

    def protests_until(self, contest: str) -> datetime | None:
        publication = self.of(contest)
        return publication.protests_until if publication else None

    def results_csv(self, publication: Publication) -> bytes:
        return bytes(self._db.table("publications").get(publication.contest)["results_csv"])

    def mailed(self, contest: str) -> dict[str, Mailed]:
        """By call."""
        rows = self._db.query("select * from mailed_results where contest = ?", [contest])
        return {row["call"]: Mailed(**row) for row in rows}

    def note_mailed(self, mailed: Mailed) -> None:
        sql = "insert or replace into mailed_results values (?, ?, ?, ?, ?, ?, ?, ?)"
        self._db.execute(sql, list(vars(mailed).values()))

    def forget_mailed(self, contest: str, call: str) -> None:
        self._db.execute(
            "delete from mailed_results where contest = ? and call = ?", [contest, call]
        )

    def last_sent(self, contest: str) -> datetime | None:
        """When the last of the entrants' letters left."""
        (last,) = self._db.execute(
            "select max(sent) from mailed_results join outbox on outbox.id = outgoing"
            " where contest = ?",
            [contest],
        ).fetchone()
        return datetime.fromisoformat(last) if last else None

    def progress(self, contest: str) -> Counter[str]:
        """How many of the entrants' last letters are `waiting`, `sent` and `failed`."""
        rows = self._db.execute(
            "select state, count(*) from mailed_results join outbox on outbox.id = outgoing"
            " where contest = ? group by state",
            [contest],
        )
        return Counter(dict(rows.fetchall()))
