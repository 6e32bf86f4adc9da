"""Opening the database, and writing to it safely beside other processes."""

import os
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

from sqlite_utils import Database

from robot.errors import RobotError, UsageError
from robot.store.schema import MIGRATIONS
from robot.text import one_line

_WAIT_SECONDS = 120
# SQLite checks only its own structure. A lost sector reads as zeros, which no stored text has.
_ZEROED_LOGS = "select file from logs where instr(cast(text as blob), x'00')"


def open_database(path: Path) -> Database:
    create_private(path)
    db = _connect(path)
    try:
        _prepare(db, path)
    except BaseException:
        db.close()
        raise
    return db


def scratch_copy(path: Path) -> Database:
    """A database that vanishes when closed, and starts as a copy of `path` if that exists."""
    copy = _connect("")
    if path.exists():
        with _connect(path) as original:
            original.conn.backup(copy.conn)
    _prepare(copy, path)
    return copy


def back_up(db: Database, source: Path, target: Path, files: Mapping[str, bytes]) -> None:
    """Write a consistent and verified copy that carries `files`, while others go on writing."""
    create_private(target)
    with _connect(target) as copy:
        db.conn.backup(copy.conn)
        copy.execute("PRAGMA journal_mode = DELETE")
        verify(copy, source)  # pages are copied as they are, so its damage is the source's
        take_files_out(copy)  # a database that was once a backup itself
        with transaction(copy):
            copy.execute("create table home_files (name text primary key, content blob)")
            copy.conn.executemany("insert into home_files values (?, ?)", files.items())
    with _connect(target) as copy:  # opened afresh, so that it is read from the disk
        verify(copy, target)


def leave_no_trace(db: Database) -> bool:
    """Write the file anew and empty its journal, so that nothing deleted can be read from either.

    Gives False if a long reader kept the journal from being emptied.
    """
    db.execute("VACUUM")
    is_busy, _, _ = db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
    return not is_busy


def take_files_out(db: Database) -> dict[str, bytes]:
    """The files that a backup carries, by name. The database is left without them."""
    if not db.table("home_files").exists():
        return {}
    files = {str(name): bytes(content) for name, content in db.execute("select * from home_files")}
    db.execute("drop table home_files")
    return files


def verify(db: Database, path: Path) -> None:
    """Raises if the database is damaged."""
    try:
        (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
        if verdict == "ok" and (orphan := db.execute("PRAGMA foreign_key_check").fetchone()):
            verdict = f"{orphan[0]} refers to a lost row of {orphan[2]}"
        elif verdict == "ok" and (zeroed := db.execute(_ZEROED_LOGS).fetchone()):
            verdict = f"a part of {zeroed[0]} is wiped"
    except sqlite3.DatabaseError as cause:
        verdict = str(cause)
    if verdict != "ok":
        raise RobotError("database-damaged", file=str(path), cause=one_line(verdict))


def create_private(path: Path) -> None:
    """The database holds personal data. SQLite gives its side files the same permissions."""
    if not path.exists():  # closing a file that SQLite has open would drop its locks
        os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
    elif path.stat().st_mode & 0o077:
        path.chmod(0o600)


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """Takes the write lock first: a reader that turns writer fails beside a second writer."""
    if db.conn.in_transaction:
        with db.atomic():
            yield
        return
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
        db.commit()
    except BaseException:
        db.rollback()
        raise


def stamp(moment: datetime) -> str:
    """A time as stored. All have one width, so they sort as text."""
    return moment.astimezone(UTC).isoformat(timespec="seconds")


def earlier_by(span: timedelta, column: str) -> str:
    """SQL for a stored time, less a span."""
    return f"strftime('%Y-%m-%dT%H:%M:%S+00:00', {column}, '-{span.total_seconds():.0f} seconds')"


def _connect(path: Path | str) -> Database:
    return Database(sqlite3.connect(path, timeout=_WAIT_SECONDS), execute_plugins=False)


def _prepare(db: Database, path: Path) -> None:
    if _version(db) > len(MIGRATIONS):
        raise UsageError(
            "newer-database", file=str(path), found=_version(db), known=len(MIGRATIONS)
        )
    _use_wal(db)
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("PRAGMA synchronous = FULL")
    db.execute("PRAGMA secure_delete = ON")  # unrelated mail is really gone once it is dropped
    if _version(db) < len(MIGRATIONS):
        with transaction(db):
            for migrate in MIGRATIONS[_version(db) :]:  # asked again, now that we hold the lock
                migrate(db)
            db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _use_wal(db: Database) -> None:
    """SQLite does not wait its turn for this switch, and two processes may start at once."""
    for tries_left in range(50, -1, -1):
        try:
            db.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as cause:
            if not tries_left or cause.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            time.sleep(0.1)


def _version(db: Database) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])
