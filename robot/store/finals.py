"""Final runs. What they gave is stored as it was, so no later change can alter it."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from sqlite_utils import Database

from robot.store.database import stamp

_TRANSLATED = " translated"  # ends the keys of a diploma's words in its entrant's language
IMPORTED = "imported"  # the one hash of such a version


@dataclass(frozen=True)
class Standing:
    score: int
    places: dict[str, int]


@dataclass(frozen=True)
class Final:
    contest: str
    version: int
    time: datetime
    judge: str
    hashes: dict[str, str]  # of the logs, the rules, the decisions and the result
    standings: dict[str, Standing]  # by call
    eligible: list[str]  # for the lottery

    @property
    def is_imported(self) -> bool:
        """Whether it was judged elsewhere, so that only its tables are known."""
        return IMPORTED in self.hashes


@dataclass(frozen=True)
class CheckReport:
    call: str
    recipient: str
    subject: str
    text: str
    checked_log: str
    diplomas: str  # what each page says, as JSON

    @property
    def russian_diplomas(self) -> list[dict[str, str]]:
        """As the judges print them, and as versions are compared."""
        return [
            {key: text for key, text in page.items() if not key.endswith(_TRANSLATED)}
            for page in json.loads(self.diplomas)
        ]

    @property
    def entrants_diplomas(self) -> list[dict[str, str]]:
        """In the language that the entrant used."""
        return [
            {key: page.get(key + _TRANSLATED, text) for key, text in russian.items()}
            for page, russian in zip(json.loads(self.diplomas), self.russian_diplomas, strict=True)
        ]


def as_compared(pages: Iterable[Mapping[str, str]]) -> list[dict[str, str]]:
    """Without a team's name, which earlier releases did not store and which decides nothing."""
    return [{key: text for key, text in page.items() if key != "team"} for page in pages]


def with_translation(page: dict[str, str], translation: dict[str, str]) -> dict[str, str]:
    """A diploma as it is stored for an entrant who does not use Russian."""
    return page | {
        key + _TRANSLATED: text for key, text in translation.items() if text != page[key]
    }


class Finals:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(
        self,
        final: Final,
        results_json: str,
        results_csv: bytes,
        reports: Iterable[CheckReport],
        clubs: Mapping[str, str],
    ) -> None:
        row = asdict(final) | {"time": stamp(final.time)}
        self._db.table("finals").insert(
            row
            | {"results_json": results_json, "results_csv": results_csv, "clubs": json.dumps(clubs)}
        )
        key = {"contest": final.contest, "version": final.version}
        self._db.table("check_reports").insert_all(key | asdict(report) for report in reports)

    def change(self, final: Final, **columns: str | bytes) -> None:
        """Its hashes and these columns. Only erasing does so."""
        self._db.table("finals").update(
            (final.contest, final.version), {"hashes": final.hashes, **columns}
        )

    def empty_report(self, final: Final, call: str) -> None:
        self._db.execute(
            "update check_reports set recipient = '', text = '', checked_log = '', diplomas = '[]'"
            " where contest = ? and version = ? and call = ?",
            [final.contest, final.version, call],
        )

    def exist(self, contest: str) -> bool:
        return bool(self._db.table("finals").count_where("contest = ?", [contest]))

    def of(self, contest: str) -> list[Final]:
        rows = self._db.table("finals").rows_where(
            "contest = ?", [contest], order_by="version", select=", ".join(Final.__annotations__)
        )
        return [
            Final(
                contest,
                row["version"],
                datetime.fromisoformat(row["time"]),
                row["judge"],
                json.loads(row["hashes"]),
                {call: Standing(**it) for call, it in json.loads(row["standings"]).items()},
                json.loads(row["eligible"]),
            )
            for row in rows
        ]

    def last(self, contest: str) -> Final | None:
        return next(reversed(self.of(contest)), None)

    def last_version(self, contest: str) -> int:
        sql = "select max(version) from finals where contest = ?"
        return int(self._db.execute(sql, [contest]).fetchone()[0] or 0)

    def table_of(self, contest: str, version: int) -> bytes:
        sql = "select results_csv from finals where contest = ? and version = ?"
        return bytes(self._db.execute(sql, [contest, version]).fetchone()[0])

    def clubs_of(self, contest: str, version: int) -> dict[str, str] | None:
        """By call. None for a version that an earlier release stored."""
        sql = "select clubs from finals where contest = ? and version = ?"
        (clubs,) = self._db.execute(sql, [contest, version]).fetchone()
        return json.loads(clubs) if clubs else None

    def contests_by_call(self) -> list[tuple[str, str]]:
        """Each call in any version, with its contest."""
        return self._db.execute("select distinct call, contest from check_reports").fetchall()

    def results_csv(self, final: Final) -> bytes:
        return self.table_of(final.contest, final.version)

    def results_json(self, final: Final) -> str:
        return str(self._column("results_json", final))

    def has_diplomas(self, final: Final) -> bool:
        condition = "contest = ? and version = ? and diplomas != '[]'"
        return bool(
            self._db.table("check_reports").count_where(condition, [final.contest, final.version])
        )

    def report(self, final: Final, call: str) -> CheckReport:
        row = self._db.table("check_reports").get((final.contest, final.version, call))
        return CheckReport(**{name: row[name] for name in CheckReport.__annotations__})

    def _column(self, name: str, final: Final) -> Any:
        sql = f"select {name} from finals where contest = ? and version = ?"
        return self._db.execute(sql, [final.contest, final.version]).fetchone()[0]
