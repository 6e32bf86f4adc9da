"""Reading a mailbox without changing it."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime

from robot.mail.arrivals import Arrival, Missed, Position
from robot.mail.folders import Folder, sort_out
from robot.mail.imap_link import Link
from robot.mail.letter import read_envelope
from robot.mail.servers import ImapServer

_BATCH = 200
_LOAD_BYTES = 1_000_000
_SAMPLE = 20

Reading = Iterator[tuple[Arrival | None, Position]]


class Mailbox:
    def __init__(self, link: Link, server: ImapServer) -> None:
        self._link = link
        self._server = server

    def folders(self) -> list[Folder]:
        return sort_out(self._link.listing(), self._server.folders)

    def read(
        self, folder: str, known: Position | None, since: datetime, most_bytes: int
    ) -> Reading:
        """Each new letter, and each one missed before, with the position to record with it."""
        position, new = self._open(folder, known, since)
        if known and known.missed and not position.missed:  # they have other UIDs now
            yield None, position
        again = [[missed.uid] for missed in position.missed]
        for batch in (*_batches(new), *again):
            for step in self._read_batch(batch, position, most_bytes):
                position = step[1]
                yield step

    def count_new(
        self, folder: str, known: Position | None, since: datetime
    ) -> tuple[int, Position]:
        """How many letters a folder has gained. Nothing of them is read but their times."""
        position, new = self._open(folder, known, since)
        count = 0
        for batch in _batches(new):
            times, undated = self._times(batch)
            count += len(undated) + sum(time >= since for time in times.values())
        return count, replace(position, last_uid=max(new, default=position.last_uid))

    def try_reading(
        self, folder: str, since: datetime, most_bytes: int
    ) -> tuple[datetime | None, Sequence[Missed]]:
        """Read the last letters as a poll would. Gives the newest one's time, and the missed."""
        position, uids = self._open(folder, None, since)
        if not (last := uids[-_SAMPLE:]):
            return None, ()
        for step in self._read_batch(last, position, most_bytes):
            position = step[1]
        return max(self._times(last)[0].values(), default=None), position.missed

    def _open(
        self, folder: str, known: Position | None, since: datetime
    ) -> tuple[Position, list[int]]:
        """Where reading goes on, and the UIDs past that."""
        uidvalidity, next_uid = self._link.examine(folder)
        position = Position(uidvalidity, 0, since)
        if known and known.uidvalidity == uidvalidity and known.since <= since:
            position = known
        if next_uid and next_uid <= position.last_uid + 1:
            return position, []
        return position, self._link.uids_from(position.last_uid + 1)

    def _read_batch(self, uids: Sequence[int], position: Position, most_bytes: int) -> Reading:
        """In order of UID, so that no position is past a letter without having it or naming it."""
        times, withheld = self._times(uids)
        wanted = [uid for uid in uids if uid in times and times[uid] >= position.since]
        sizes, unsized = self._link.fetch(wanted, "RFC822.SIZE")
        withheld |= unsized
        loads = {load[0]: load for load in _loads(sizes, most_bytes)}
        bodies: dict[int, bytes] = {}
        recorded = position
        for uid in uids:
            whole = sizes.get(uid, 0) <= most_bytes
            if uid in loads:
                item = "BODY.PEEK[]" if whole else "BODY.PEEK[HEADER]"
                bodies, lost = self._link.fetch(loads[uid], item)
                withheld |= lost
            cause = withheld.get(uid)
            missed = None if cause is None else self._missed(uid, cause, times.get(uid), position)
            position = position.past(uid, missed)
            if uid in bodies:
                recorded = position
                yield Arrival(bodies[uid], times[uid], sizes[uid], whole), position
        if position != recorded:
            yield None, position

    def _times(self, uids: Sequence[int]) -> tuple[dict[int, datetime], dict[int, str]]:
        times, withheld = self._link.fetch(uids, "INTERNALDATE")
        return {uid: time.astimezone(UTC) for uid, time in times.items()}, withheld

    def _missed(
        self, uid: int, cause: str, received: datetime | None, position: Position
    ) -> Missed:
        """Its headers may still be had, and they tell a person which letter it is."""
        if earlier := next((it for it in position.missed if it.uid == uid), None):
            return replace(earlier, cause=cause, received=received or earlier.received)
        heads, _ = self._link.fetch([uid] if received else [], "BODY.PEEK[HEADER]")
        envelope = read_envelope(heads.get(uid, b""))
        return Missed(uid, cause, received, envelope.sender, envelope.subject)


@contextlib.contextmanager
def open_mailbox(server: ImapServer) -> Iterator[Mailbox]:
    """Whatever goes wrong with the connection is a ServerError."""
    with contextlib.closing(Link(server)) as link:
        link.connect()
        yield Mailbox(link, server)


def _batches(uids: Sequence[int]) -> list[Sequence[int]]:
    return [uids[start : start + _BATCH] for start in range(0, len(uids), _BATCH)]


def _loads(sizes: dict[int, int], most_bytes: int) -> Iterator[list[int]]:
    """Small letters are downloaded together, and a large one alone."""
    load: list[int] = []
    total = 0
    for uid, size in sorted(sizes.items()):
        if load and total + size > min(_LOAD_BYTES, most_bytes):
            yield load
            load, total = [], 0
        load.append(uid)
        total += size
    if load:
        yield load
