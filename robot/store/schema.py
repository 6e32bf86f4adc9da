"""The database format. A released migration never changes: add another, and a stored sample."""

import hashlib
from collections.abc import Callable

from sqlite_utils import Database


def _version_1(db: Database) -> None:
    db.table("folders").create(
        {"account": str, "folder": str, "uidvalidity": int, "last_uid": int, "since": str},
        pk=("account", "folder"),
    )
    letters = db.table("letters").create(
        {
            "id": int,
            "fingerprint": str,
            "received": str,
            "size": int,
            "whole": bool,
            "pending": bool,
            "tries": int,
            "sender": str,
            "subject": str,
        },
        pk="id",
    )
    letters.create_index(["fingerprint"], unique=True)
    letters.create_index(["pending", "received"])
    db.table("raw_letters").create(
        {"letter": int, "raw": bytes}, pk="letter", foreign_keys=[("letter", "letters", "id")]
    )
    submissions = db.table("submissions").create(
        {
            "id": int,
            "letter": int,
            "received": str,
            "sender": str,
            "outcome": str,
            "contest": str,
            "call": str,
            "qsos": int,
            "author": str,
            "language": str,
            "first_received": str,
            "mends": bool,
            "way": str,
            "problems": str,
            "stated": str,
            "in_digest": bool,
        },
        pk="id",
        foreign_keys=[("letter", "letters", "id")],
    )
    for columns in (["letter"], ["sender"], ["contest", "call"]):
        submissions.create_index(columns)
    db.table("logs").create(
        {
            "id": int,
            "submission": int,
            "file": str,
            "format": str,
            "first_line": int,
            "qsos": int,
            "text": str,
            "original": bytes,
        },
        pk="id",
        foreign_keys=[("submission", "submissions", "id")],
    ).create_index(["submission"])
    db.table("decisions").create(
        {
            "id": int,
            "kind": str,
            "contest": str,
            "call": str,
            "submission": int,
            "subject": str,
            "value": str,
            "reason": str,
            "judge": str,
            "time": str,
            "undone": str,
        },
        pk="id",
    ).create_index(["contest", "call"])
    outbox = db.table("outbox").create(
        {
            "id": int,
            "kind": str,
            "recipient": str,
            "subject": str,
            "message_id": str,
            "letter": int,
            "once": str,
            "state": str,
            "attempts": int,
            "due": str,
            "sent": str,
            "error": str,
            "in_digest": bool,
            "message": bytes,
        },
        pk="id",
        foreign_keys=[("letter", "letters", "id")],
    )
    for columns in (["state", "due"], ["sent"], ["recipient", "sent"], ["message_id"], ["letter"]):
        outbox.create_index(columns)
    outbox.create_index(["once"], unique=True)
    db.table("finals").create(
        {
            "contest": str,
            "version": int,
            "time": str,
            "judge": str,
            "hashes": str,
            "standings": str,
            "eligible": str,
            "results_csv": bytes,
            "results_json": str,
        },
        pk=("contest", "version"),
    )
    db.table("check_reports").create(
        {
            "contest": str,
            "version": int,
            "call": str,
            "recipient": str,
            "subject": str,
            "text": str,
            "checked_log": str,
        },
        pk=("contest", "version", "call"),
    )
    db.table("notes").create({"key": str, "value": str}, pk="key")


def _version_2(db: Database) -> None:
    for table, column in (
        ("folders", "missed text not null default '[]'"),
        ("letters", "in_spam integer not null default 0"),
        ("letters", "uploaded_to text not null default ''"),
        ("outbox", "setbacks integer not null default 0"),
        ("outbox", "in_doubt integer not null default 0"),
        ("outbox", "stuck_since text"),
        ("check_reports", "diplomas text not null default '[]'"),
    ):
        db.execute(f"alter table {table} add column {column}")
    db.table("outbox").create_index(["in_doubt"])
    db.table("attachments").create({"hash": str, "body": bytes}, pk="hash")
    db.table("attached").create(
        {"outgoing": int, "position": int, "hash": str},
        pk=("outgoing", "position"),
        foreign_keys=[("outgoing", "outbox", "id"), ("hash", "attachments", "hash")],
    )
    db.table("draws").create(
        {"contest": str, "version": int, "seed": str, "time": str, "tickets": int, "winner": str},
        pk=("contest", "version", "seed"),
    )
    db.table("tokens").create({"hash": str, "kind": str, "subject": str, "expires": str}, pk="hash")
    db.table("publications").create(
        {"contest": str, "version": int, "time": str, "results_csv": bytes}, pk="contest"
    )
    db.table("unread_folders").create(
        {
            "account": str,
            "folder": str,
            "uidvalidity": int,
            "last_uid": int,
            "since": str,
            "gained": int,
        },
        pk=("account", "folder"),
    )


def _version_3(db: Database) -> None:
    db.execute("alter table decisions add column part_of integer not null default 0")
    db.execute("alter table publications add column protests_until text")
    db.execute(
        "update publications set protests_until ="
        " (select value from notes where key = 'protests until: ' || contest)"
    )
    db.execute("delete from notes where key like 'protests until: %'")
    db.execute("alter table notes add column problem text")
    db.execute("alter table letters add column by_link text not null default ''")
    db.execute("alter table letters add column checked_by text not null default ''")
    for column in ("received", "sender"):
        db.table("letters").create_index([column])
    db.table("submissions").create_index(["outcome"])
    db.table("decisions").create_index(["submission"])
    db.table("kept_files").create({"hash": str, "body": bytes}, pk="hash")
    db.table("kept_runs").create(
        {
            "contest": str,
            "version": int,
            "outcome": str,
            "rules": str,
            "submissions": str,
            "decisions": str,
            "data": str,
            "papers": str,
        },
        pk=("contest", "version"),
    )
    db.table("mailed_results").create(
        {
            "contest": str,
            "call": str,
            "recipient": str,
            "version": int,
            "last_final": int,
            "digest": str,
            "is_withdrawal": bool,
            "outgoing": int,
        },
        pk=("contest", "call"),
    )
    _find_the_mailed_reports(db)
    db.execute("alter table submissions add column erased text")
    db.table("submissions").create_index(["author"])
    db.table("decisions").create_index(["subject"])
    db.table("attached").create_index(["hash"])
    db.table("withheld").create(
        {"outgoing": int, "entries": str},
        pk="outgoing",
        foreign_keys=[("outgoing", "outbox", "id")],
    )
    db.table("name_wishes").create(
        {"contest": str, "call": str, "is_hidden": bool}, pk=("contest", "call")
    )
    db.table("erasures").create({"call": str, "time": str, "judge": str, "reason": str})
    db.execute("alter table finals add column clubs text")
    db.table("submissions").create_index(["call"])
    db.table("unsubscribed").create({"digest": str}, pk="digest")
    db.table("proved_addresses").create({"address": str}, pk="address")
    db.execute(  # entries stored by earlier releases keep their owners
        "insert or ignore into proved_addresses select author from submissions"
        " where author != '' and outcome in ('accepted', 'incomplete', 'late')"
    )


def _find_the_mailed_reports(db: Database) -> None:
    """Formats 1 and 2 know what an entrant was sent only by a hash in the letter's `once` key."""

    def last_keyed(start: str) -> int:
        sql = "select max(id) from outbox where once >= ? and once < ?"
        return int(db.execute(sql, [start, start + "~"]).fetchone()[0] or 0)

    last: dict[tuple[str, str], tuple[int, int, str]] = {}
    for contest, call, version, recipient, text, checked_log, table in db.execute(
        "select contest, call, version, recipient, text, checked_log, results_csv"
        " from check_reports join finals using (contest, version)"
    ):
        digest = hashlib.sha256(text.encode() + checked_log.encode("utf-8-sig") + table)
        if outgoing := last_keyed(f"report {contest} {recipient} {digest.hexdigest()}"):
            sent = (outgoing, version, recipient)
            last[contest, call] = max(sent, last.get((contest, call), sent))
    for (contest, call), (outgoing, version, recipient) in last.items():
        preliminary = last_keyed(f"preliminary {contest} {recipient} ")
        told_of = 0 if preliminary > outgoing else version
        db.execute(
            "insert into mailed_results values (?, ?, ?, ?, ?, '', 0, ?)",
            [contest, call, recipient, told_of, version, max(outgoing, preliminary)],
        )


MIGRATIONS: list[Callable[[Database], None]] = [_version_1, _version_2, _version_3]
