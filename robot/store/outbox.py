"""Letters to be sent: waiting, sent or failed."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlite_utils import Database

from robot.mail.compose import Apart, put_together
from robot.store.attachments import Attachments
from robot.store.database import earlier_by, stamp, transaction

# A `reply` is owed to an entrant or a judge. Anybody can set off the next two: a `courtesy` answers
# a stranger, and a `warning` tells an entrant of a stranger's letter.
Kind = Literal["reply", "courtesy", "warning", "staff", "forward", "report", "invitation"]
# All answers have one rank, or a rejection could arrive after the receipt that followed it.
_URGENCY: dict[Kind, int] = {"staff": 1, "forward": 2, "report": 3, "invitation": 4}


@dataclass(frozen=True)
class Outgoing:
    id: int
    kind: Kind
    recipient: str
    subject: str
    letter: int | None  # the one that it answers
    state: Literal["waiting", "sent", "failed", "withheld", "dropped"]
    attempts: int
    error: str
    in_digest: bool
    setbacks: int  # how often it was refused outright, or the connection broke on it


class Outbox:
    def __init__(self, db: Database) -> None:
        self._db = db
        self._attachments = Attachments(db)

    def add(
        self,
        kind: Kind,
        recipient: str,
        subject: str,
        composed: Apart,
        now: datetime,
        letter: int | None = None,
        once: str | None = None,
    ) -> int:
        """Gives its number, or 0 if a letter with this `once` key was ever queued."""
        message_id, rest, files = composed
        with transaction(self._db):
            added = self._db.execute(
                "insert into outbox"
                " values (null, ?, ?, ?, ?, ?, ?, 'waiting', 0, ?, null, '', 0, ?, 0, 0, null)"
                " on conflict (once) do nothing",
                [kind, recipient, subject, message_id, letter, once, stamp(now), rest],
            )
            if not (added.rowcount and added.lastrowid):
                return 0
            self._attachments.add(added.lastrowid, files)
            return added.lastrowid

    def waiting(self, due_by: datetime | None) -> list[Outgoing]:
        """Receipts before bulk mail, and letters that keep failing after the others."""
        found = self._where("state = 'waiting' and due <= ?", [stamp(due_by) if due_by else "9"])
        return sorted(
            found, key=lambda out: (out.setbacks, _URGENCY.get(out.kind, 0), out.attempts, out.id)
        )

    def withhold(self, number: int, entries: Sequence[tuple[str, str]]) -> None:
        """Until its recipient is proved to own these entries, each a contest's name and a call."""
        self._set(number, state="withheld")
        self._db.execute("insert into withheld values (?, ?)", [number, json.dumps(entries)])

    def withheld(self, recipient: str) -> list[tuple[int, list[tuple[str, str]]]]:
        sql = "select id, entries from outbox join withheld on outgoing = id where recipient = ?"
        rows = self._db.execute(f"{sql} order by id", [recipient]).fetchall()
        return [(number, list(map(tuple, json.loads(entries)))) for number, entries in rows]

    def release(self, number: int, now: datetime) -> None:
        self._db.execute("delete from withheld where outgoing = ?", [number])
        self._set(number, state="waiting", due=stamp(now))

    def drop(self, number: int) -> None:
        """Its row stays, so that no later letter gets its number."""
        self._db.execute("delete from withheld where outgoing = ?", [number])
        self._attachments.drop(number)
        self._set(
            number,
            state="dropped",
            recipient="",
            subject="",
            letter=None,
            message=b"",
            once=None,
            error="",
            in_doubt=False,
        )

    def every(self) -> list[Outgoing]:
        return self._where("message != x''", [])

    def rewrite(self, out: Outgoing, recipient: str, subject: str, composed: Apart) -> None:
        """Only erasing does so. A `once` key and a server's words may hold the address too."""
        _, rest, files = composed
        self._attachments.drop(out.id)
        self._attachments.add(out.id, files)
        self._set(out.id, recipient=recipient, subject=subject, message=rest)
        if recipient != out.recipient:
            self._set(out.id, once=None, error="")

    def drop_invitations(self, *, recipient: str = "", once: str = "") -> None:
        """Those that still wait, to this address or under this key. They are not queued again."""
        sql = (
            "update outbox set state = 'dropped'"
            " where state = 'waiting' and kind = 'invitation' and (recipient = ? or once = ?)"
        )
        self._db.execute(sql, [recipient, once])

    def due_today(self, kind: Kind, recipient: str, since: datetime) -> int:
        """How many such letters wait, or have been sent since then."""
        condition = "recipient = ? and kind = ? and (state = 'waiting' or sent > ?)"
        return self._db.table("outbox").count_where(condition, [recipient, kind, stamp(since)])

    def failed(self) -> list[Outgoing]:
        return self._where("state = 'failed'", [])

    def in_doubt(self) -> list[Outgoing]:
        """Those refused since a letter last passed. The fault may be theirs, or a block."""
        return self._where("in_doubt = 1", [])

    def stuck(self) -> tuple[datetime, Outgoing] | None:
        """The letter that has been retried for longest, and since when."""
        row = self._db.execute(
            "select stuck_since, id from outbox where state = 'waiting' and stuck_since is not null"
            " order by stuck_since, id"
        ).fetchone()
        return (datetime.fromisoformat(row[0]), self._where("id = ?", [row[1]])[0]) if row else None

    def last_keyed(self, start: str) -> int:
        """The number of the last letter whose `once` key starts so; 0 if there is none."""
        sql = "select max(id) from outbox where once >= ? and once < ?"
        return int(self._db.execute(sql, [start, start + "~"]).fetchone()[0] or 0)

    def answers_to(self, letter: int) -> list[Outgoing]:
        return self._where("letter = ?", [letter])

    def with_message_ids(self, message_ids: Iterable[str]) -> list[Outgoing]:
        return [out for one in message_ids for out in self._where("message_id = ?", [one])]

    def message(self, number: int) -> bytes:
        rest = bytes(self._db.table("outbox").get(number)["message"])
        return put_together(rest, self._attachments.of(number))

    def counts(self) -> dict[str, int]:
        rows = self._db.execute(
            "select state, count(*) from outbox where state not in ('withheld', 'dropped')"
            " group by state"
        )
        return {"waiting": 0, "sent": 0, "failed": 0} | dict(rows.fetchall())

    def sent_since(self, moment: datetime, **having: str) -> int:
        """`having` may narrow the count to a `kind` and a `recipient`."""
        condition = " and ".join(["sent > ?", *(f"{column} = ?" for column in having)])
        return self._db.table("outbox").count_where(condition, [stamp(moment), *having.values()])

    def last_moment(self) -> datetime | None:
        """The latest reading of the clock that is on record here."""
        (last,) = self._db.execute(
            "select max(moment) from (select max(sent) as moment from outbox union all"
            " select coalesce(stuck_since, iif(error = '', due, null)) from outbox"
            " where state = 'waiting')"
        ).fetchone()
        return datetime.fromisoformat(last) if last else None

    def turn_back(self, span: timedelta) -> None:
        times = (f"{name} = {earlier_by(span, name)}" for name in ("due", "sent", "stuck_since"))
        self._db.execute(f"update outbox set {', '.join(times)}")

    def note_attempt(self, out: Outgoing) -> None:
        self._set(out.id, attempts=out.attempts + 1)

    def note_setback(self, out: Outgoing, *, in_doubt: bool = False) -> None:
        self._set(out.id, setbacks=out.setbacks + 1, in_doubt=in_doubt)

    def mark_sent(self, out: Outgoing, now: datetime) -> None:
        self._set(out.id, state="sent", sent=stamp(now), error="")

    def end_doubts(self) -> None:
        self._db.execute("update outbox set in_doubt = 0 where in_doubt = 1")

    def mark_failed(self, out: Outgoing, error: str) -> None:
        self._set(out.id, state="failed", error=error, in_digest=False)

    def postpone(self, out: Outgoing, now: datetime, wait: timedelta, error: str) -> None:
        self._db.execute(
            "update outbox set due = ?, error = ?, stuck_since = coalesce(stuck_since, ?)"
            " where id = ? and state = 'waiting'",
            [stamp(now + wait), error, stamp(now), out.id],
        )

    def release_untried(self, now: datetime) -> None:
        """Letters pass again, so one that is left waiting only for a cap is no longer stuck."""
        self._db.execute(
            "update outbox set due = :now, error = '', stuck_since = null where state = 'waiting'"
            " and stuck_since is not null and (attempts = 0 or due <= :now)",
            {"now": stamp(now)},
        )

    def revive(self, out: Outgoing) -> None:
        self._set(out.id, state="waiting")

    def queue_again(self, out: Outgoing, now: datetime) -> None:
        fresh = {"attempts": 0, "setbacks": 0, "in_doubt": False, "stuck_since": None}
        self._set(out.id, state="waiting", due=stamp(now), **fresh)

    def mark_in_digest(self) -> None:
        self._db.execute("update outbox set in_digest = 1 where state = 'failed'")

    def _set(self, number: int, **values: Any) -> None:
        assignments = ", ".join(f"{column} = :{column}" for column in values)
        self._db.execute(f"update outbox set {assignments} where id = :id", values | {"id": number})

    def _where(self, condition: str, values: Sequence[Any]) -> list[Outgoing]:
        columns = ", ".join(Outgoing.__annotations__)
        rows = self._db.query(f"select {columns} from outbox where {condition} order by id", values)
        return [Outgoing(**row) for row in rows]
