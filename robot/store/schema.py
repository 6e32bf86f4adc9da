"""The database format. A released migration never changes: add another, and a stored sample."""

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


MIGRATIONS: list[Callable[[Database], None]] = [_version_1, _version_2]
