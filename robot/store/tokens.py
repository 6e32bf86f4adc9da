"""The secrets in links and cookies. Only their hashes are kept."""

import hashlib
import json
import secrets
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Literal

from sqlite_utils import Database

from robot.store.database import stamp

Purpose = Literal["login", "session", "confirm", "entry", "prove", "sent"]
LIFE: dict[Purpose, timedelta] = {
    "login": timedelta(days=1),
    "session": timedelta(days=30),
    "confirm": timedelta(days=3),
    "entry": timedelta(days=365 * 100),
    "prove": timedelta(days=365 * 100),
    "sent": timedelta(days=3),  # on the page that answers an upload, to correct its address
}


class Tokens:
    def __init__(self, db: Database) -> None:
        self._db = db

    def mint(self, purpose: Purpose, subject: str, now: datetime) -> str:
        """Letters and digits only, so that no mail program cuts a link short."""
        token = secrets.token_hex(16)
        row = [_hashed(token), purpose, subject, stamp(now + LIFE[purpose])]
        self._db.execute("insert into tokens values (?, ?, ?, ?)", row)
        return token

    def subject_of(self, purpose: Purpose, token: str, now: datetime) -> str:
        """Empty if the token is unknown, spent or too old."""
        sql = "select subject from tokens where hash = ? and kind = ? and expires > ?"
        row = self._db.execute(sql, [_hashed(token), purpose, stamp(now)]).fetchone()
        return str(row[0]) if row else ""

    def end_sessions(self, keep: Collection[str]) -> None:
        """End everybody's logins and links to the desk, but for these addresses'."""
        sql = "select hash, subject from tokens where kind in ('login', 'session')"
        for digest, address in self._db.execute(sql).fetchall():
            if address not in keep:
                self._db.execute("delete from tokens where hash = ?", [digest])

    def void_for(self, calls: Collection[str], addresses: Collection[str]) -> None:
        """The links to these calls' entries, and those that were mailed to these addresses."""
        sql = "delete from tokens where kind not in ('login', 'session') and instr(subject, ?)"
        self._db.conn.executemany(sql, [[json.dumps(each)] for each in (*calls, *addresses)])

    def spend(self, token: str) -> None:
        self._db.execute("delete from tokens where hash = ?", [_hashed(token)])


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
