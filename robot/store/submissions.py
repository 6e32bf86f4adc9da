"""Submissions and their logs."""

import json
from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

from pydantic import TypeAdapter
from sqlite_utils import Database

from robot.entries.details import Stated
from robot.entries.submission import LogFile, Outcome, Submission
from robot.errors import Problem
from robot.judging.model import Erased
from robot.logs.model import Log
from robot.logs.reader import read_log
from robot.mail.addresses import canonical
from robot.store.database import stamp

_AS_THEY_ARE = (
    "letter",
    "sender",
    "outcome",
    "contest",
    "call",
    "qsos",
    "author",
    "language",
    "way",
)

_STATED, _ERASED = TypeAdapter(Stated), TypeAdapter(Erased)
_WITH_A_LOG = "('accepted', 'incomplete', 'late', 'duplicate')"
_NO_ATTEMPT = "('ignored', 'command', 'quarantined', 'protest')"
_NOT_PRIVATE = "(outcome != 'ignored' or problems != '[]')"
_CALLS_FROM = """
    select contest, call from submissions as sent where sender = :address or author = :address
    group by contest, call
    having exists (
        select 1 from submissions
        where (contest, call) = (sent.contest, sent.call) and outcome != 'rejected'
    ) or exists (select 1 from decisions where (contest, call) = (sent.contest, sent.call))
    order by min(id)
"""


class Submissions:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, submission: Submission) -> Submission:
        row = self._row_of(submission) | {"in_digest": False}
        number = self._db.table("submissions").insert(row).last_pk
        assert isinstance(number, int)
        self._add_logs(number, submission.files)
        return replace(submission, id=number)

    def rewrite(self, submission: Submission) -> None:
        """Only erasing rewrites a submission."""
        self._db.table("submissions").update(submission.id, self._row_of(submission))
        self._db.table("logs").delete_where("submission = ?", [submission.id])
        self._add_logs(submission.id, submission.files)

    def _row_of(self, submission: Submission) -> dict[str, Any]:
        first = submission.first_received
        return {name: getattr(submission, name) for name in _AS_THEY_ARE} | {
            "received": stamp(submission.received),
            "first_received": first and stamp(first),
            "mends": submission.mends,
            "problems": json.dumps([asdict(problem) for problem in submission.problems]),
            "stated": json.dumps(asdict(submission.stated)),
            "erased": submission.erased and json.dumps(asdict(submission.erased)),
        }

    def _add_logs(self, number: int, files: Sequence[LogFile]) -> None:
        self._db.table("logs").insert_all(
            {
                "submission": number,
                "file": file.log.file,
                "format": file.log.format,
                "first_line": file.log.first_line,
                "qsos": file.qsos,
                "text": file.log.text,
                "original": file.original,
            }
            for file in files
        )

    def drop_quarantined(self, letter: int) -> None:
        """A letter that is run again gets its real outcome in place of this mark."""
        self._db.table("submissions").delete_where(
            "letter = ? and outcome = 'quarantined'", [letter]
        )

    def drop(self, held: Submission) -> None:
        """Its letter has been answered again, and has a new outcome in place of this one."""
        self._db.execute("update decisions set submission = null where submission = ?", [held.id])
        self._db.table("logs").delete_where("submission = ?", [held.id])
        self._db.table("submissions").delete(held.id)

    def set_outcome(self, number: int, outcome: Outcome, *problems: Problem) -> None:
        said = json.dumps([asdict(problem) for problem in problems])
        self._db.table("submissions").update(number, {"outcome": outcome, "problems": said})

    def get(self, number: int) -> Submission:
        return self._where("id = ?", [number])[0]

    def find(self, number: int) -> Submission | None:
        return next(iter(self._where("id = ?", [number])), None)

    def of_call(self, contest: str, call: str) -> list[Submission]:
        return self._where("contest = ? and call = ?", [contest, call])

    def of_contest(self, contest: str) -> list[Submission]:
        return self._where("contest = ? and call is not null", [contest])

    def languages(self, contest: str) -> dict[str, str]:
        """By call: that of its last letter that was taken."""
        sql = (
            "select call, language from submissions where contest = ?"
            " order by outcome in ('accepted', 'incomplete', 'late'), id"
        )
        return dict(self._db.execute(sql, [contest]).fetchall())

    def of_letter(self, letter: int) -> list[Submission]:
        return self._where("letter = ?", [letter])

    def calls_from(self, address: str) -> list[tuple[str, str]]:
        """Each contest and call in which an address may have an entry."""
        written = self._db.execute(_CALLS_FROM, {"address": address}).fetchall()
        sql = "select contest, call, value from decisions where subject = 'email' and undone = ''"
        given = [row[:2] for row in self._db.execute(sql) if canonical(row[2]) == address]
        return list(dict.fromkeys([*written, *given])) if address else []

    def rejected_from(self, address: str, contest: str, call: str) -> list[Submission]:
        """Those for this call, and those that named none."""
        condition = "sender = ? and outcome = 'rejected' and coalesce(call, ?) = ? and contest = ?"
        return self._where(condition, [address, call, call, contest])

    def is_followed_up(self, rejected: Submission) -> bool:
        """Whether a later letter has a log for its call, or failing a call, its sender."""
        if rejected.call:
            condition = f"contest = ? and call = ? and outcome in {_WITH_A_LOG}"
            values = [rejected.contest, rejected.call]
        else:
            condition = f"sender = ? and outcome not in {_NO_ATTEMPT}"
            values = [rejected.sender]
        last = self.listing(condition, values)[-1:]
        return any(
            each.letter != rejected.letter and each.received >= rejected.received for each in last
        )

    def contests_by_call(self, calls: Collection[str] | None) -> dict[str, list[str]]:
        """The contests that each of these calls, or any call, has written for."""
        sql = "select distinct contest from submissions where call = ? and contest is not null"
        chosen = self.every_call() if calls is None else sorted(calls)
        return {call: [name for (name,) in self._db.execute(sql, [call])] for call in chosen}

    def calls_with_a_log(self, contest: str) -> list[str]:
        """Even one that waits for a judge."""
        condition = "contest = ? and outcome != 'rejected' and outcome != 'protest'"
        return [each.call for each in self.listing(condition, [contest]) if each.call]

    def every_call(self) -> list[str]:
        sql = "select distinct call from submissions where call is not null order by call"
        return [call for (call,) in self._db.execute(sql)]

    def calls(self, contest: str) -> list[str]:
        sql = "select distinct call from submissions where contest = ? and call is not null"
        return sorted(row["call"] for row in self._db.query(sql, [contest]))

    def listing(self, condition: str = "1", values: Sequence[Any] = ()) -> list[Submission]:
        """In order of receipt, without their logs."""
        rows = self._db.table("submissions").rows_where(condition, values, order_by="received, id")
        return [_of(row, ()) for row in rows]

    def newest(self, skip: int, most: int) -> list[Submission]:
        """The newest first, without their logs and without private mail."""
        sql = f"select * from submissions where {_NOT_PRIVATE} order by received desc, id desc"
        return [_of(row, ()) for row in self._db.query(f"{sql} limit ? offset ?", [most, skip])]

    def count(self) -> int:
        """Without private mail."""
        return self._db.table("submissions").count_where(_NOT_PRIVATE)

    def not_in_a_digest(self) -> list[Submission]:
        return self.listing("not in_digest")

    def mark_in_digest(self) -> None:
        self._db.execute("update submissions set in_digest = 1 where not in_digest")

    def _where(self, condition: str, values: Sequence[Any]) -> list[Submission]:
        rows = list(self._db.table("submissions").rows_where(condition, values, order_by="id"))
        return [_of(row, self._files(row["id"], row["call"] or "")) for row in rows]

    def _files(self, submission: int, call: str) -> list[LogFile]:
        return [
            LogFile(_log_of(row, call), row["original"], row["qsos"])
            for row in self._db.query(
                "select * from logs where submission = ? order by id", [submission]
            )
        ]


def _log_of(row: dict[str, Any], call: str) -> Log:
    """A log stays with the call that it was taken for, which need not stand in its text."""
    log = read_log(row["file"], row["format"], row["text"], row["first_line"])
    return log if log.call == call else replace(log, call=call)


def _of(row: dict[str, Any], files: Sequence[LogFile]) -> Submission:
    first = row["first_received"]
    return Submission(
        id=row["id"],
        received=datetime.fromisoformat(row["received"]),
        first_received=datetime.fromisoformat(first) if first else None,
        mends=bool(row["mends"]),
        problems=[Problem(**problem) for problem in json.loads(row["problems"])],
        stated=_STATED.validate_python(json.loads(row["stated"])),
        erased=row["erased"] and _ERASED.validate_json(row["erased"]),
        files=files,
        **{name: row[name] for name in _AS_THEY_ARE},
    )
