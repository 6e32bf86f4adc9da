"""Letters to be sent: waiting, sent or failed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from sqlite_utils import Database

from robot.store.database import stamp

Kind = Literal["reply", "staff", "forward", "report"]
_URGENCY: dict[Kind, int] = {"reply": 0, "staff": 1, "forward": 2, "report": 3}


@dataclass(frozen=True)
class Outgoing:
    id: int
    kind: Kind
    recipient: str
    subject: str
    letter: int | None  # the one that it answers
    state: Literal["waiting", "sent", "failed"]
    attempts: int
    error: str
    in_digest: bool


class Outbox:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(
        self,
        kind: Kind,
        recipient: str,
        subject: str,
        composed: tuple[str, bytes],
        now: datetime,
        letter: int | None = None,
        once: str | None = None,
    ) -> bool:
        """False if a letter with this `once` key was ever queued."""
        message_id, message = composed
        return bool(
            self._db.execute(
                "insert into outbox"
                " values (null, ?, ?, ?, ?, ?, ?, 'waiting', 0, ?, null, '', 0, ?)"
                " on conflict (once) do nothing",
                [kind, recipient, subject, message_id, letter, once, stamp(now), message],
            ).rowcount
        )

    def waiting(self, due_by: datetime | None) -> list[Outgoing]:
        """Receipts before bulk mail, and letters that keep failing after the others."""
        found = self._where("state = 'waiting' and due <= ?", [stamp(due_by) if due_by else "9"])
        return sorted(found, key=lambda out: (_URGENCY[out.kind], out.attempts, out.id))

    def failed(self) -> list[Outgoing]:
        return self._where("state = 'failed'", [])

    def answers_to(self, letter: int) -> list[Outgoing]:
        return self._where("letter = ?", [letter])

    def with_message_ids(self, message_ids: Iterable[str]) -> list[Outgoing]:
        return [out for one in message_ids for out in self._where("message_id = ?", [one])]

    def message(self, number: int) -> bytes:
        return bytes(self._db.table("outbox").get(number)["message"])

    def counts(self) -> dict[str, int]:
        rows = self._db.execute("select state, count(*) from outbox group by state")
        return {"waiting": 0, "sent": 0, "failed": 0} | dict(rows.fetchall())

    def sent_since(self, moment: datetime) -> int:
        return self._db.table("outbox").count_where("sent > ?", [stamp(moment)])

    def replies_since(self, moment: datetime, recipient: str) -> int:
        condition = "recipient = ? and sent > ? and kind = 'reply'"
        return self._db.table("outbox").count_where(condition, [recipient, stamp(moment)])

    def note_attempt(self, out: Outgoing) -> None:
        self._set(out.id, attempts=out.attempts + 1)

    def mark_sent(self, out: Outgoing, now: datetime) -> None:
        self._set(out.id, state="sent", sent=stamp(now), error="")

    def mark_failed(self, out: Outgoing, error: str) -> None:
        self._set(out.id, state="failed", error=error, in_digest=False)

    def postpone(self, out: Outgoing, until: datetime, error: str) -> None:
        sql = "update outbox set due = ?, error = ? where id = ? and state = 'waiting'"
        self._db.execute(sql, [stamp(until), error, out.id])

    def queue_again(self, out: Outgoing, now: datetime) -> None:
        self._set(out.id, state="waiting", attempts=0, due=stamp(now))

    def mark_in_digest(self) -> None:
        self._db.execute("update outbox set in_digest = 1 where state = 'failed'")

    def _set(self, number: int, **values: Any) -> None:
        assignments = ", ".join(f"{column} = :{column}" for column in values)
        self._db.execute(f"update outbox set {assignments} where id = :id", values | {"id": number})

    def _where(self, condition: str, values: Sequence[Any]) -> list[Outgoing]:
        columns = ", ".join(Outgoing.__annotations__)
        rows = self._db.query(f"select {columns} from outbox where {condition} order by id", values)
        return [Outgoing(**row) for row in rows]
