"""Sorting the logs found into one batch per call and contest."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from robot.checking.competing_files import outdone
from robot.checking.routing import route
from robot.entries.logbooks import fitted
from robot.entries.submission import LogFile
from robot.errors import Problem, error, warning
from robot.logs.model import Log, Qso, readable
from robot.logs.reader import read_log, read_qsos
from robot.radio.atlas import Atlas
from robot.radio.calls import is_listener
from robot.rules.contest import Contest
from robot.unpacking.limits import Limits
from robot.unpacking.search import PASTED, Found


@dataclass
class Batch:
    """One station's log, which may come as a file for each band."""

    call: str
    contest: Contest | None
    files: list[LogFile] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def logs(self) -> list[Log]:
        return [file.log for file in self.files]

    @property
    def qsos(self) -> int:
        return sum(file.qsos for file in self.files)


def batches_of(
    found: Iterable[Found],
    contests: Collection[Contest],
    atlas: Atlas,
    now: datetime,
    subject: str,
    limits: Limits,
) -> list[Batch]:
    batches: dict[Hashable, Batch] = {}
    for item in _with_owners(list(found)):
        log = item.log
        contest = (
            next(iter(contests)) if len(contests) == 1 else route([log], contests, now, subject)
        )
        log = fitted(log, contest, subject, log.file.replace("_", " "))
        batch = batches.setdefault((log.call, contest and contest.name), Batch(log.call, contest))
        if len(qsos := qsos_of(log, contest)) > limits.qso_lines:
            batch.problems.append(error("limit-qso-lines", limit=limits.qso_lines))
        else:
            batch.files.append(LogFile(log, item.original, len(readable(qsos))))
    for batch in batches.values():
        _drop_rivals(batch, atlas)
    # An empty file for a band that was not worked, or a stray header, is no log of its own.
    with_qsos = {batch.call for batch in batches.values() if batch.qsos}
    return [
        batch
        for batch in batches.values()
        if batch.qsos or batch.problems or not (with_qsos and batch.call in {"", *with_qsos})
    ]


def qsos_of(log: Log, contest: Contest | None) -> list[Qso]:
    listener = log.category.listener or is_listener(log.call)
    return contest.read_qsos(log, listener) if contest else read_qsos(log, None, listener)


def _with_owners(found: Sequence[Found]) -> list[Found]:
    """Give bare QSO lines their station's call.

    Bare QSO lines beside a station's log are that station's, if they all bear its call.
    """
    calls = {item.log.call for item in found} - {""}

    def owned(item: Found) -> Found:
        log = item.log
        if log.call or log.format != "cabrillo" or not calls:
            return item
        own = {qso.own for qso in readable(read_qsos(log))}
        if len(own) != 1 or not own <= calls:
            return item
        text = f"CALLSIGN: {own.pop()}\n{log.text}"
        return replace(item, log=read_log(log.file, log.format, text, log.first_line - 1))

    return [owned(item) for item in sorted(found, key=lambda item: not item.log.call)]


def _drop_rivals(batch: Batch, atlas: Atlas) -> None:
    contest = batch.contest

    def worked(log: Log) -> set[tuple[int, str]]:
        return {(qso.minute, qso.call) for qso in qsos_of(log, contest)}

    def is_a_copy(log: Log, used: Log) -> bool:
        is_pasted_too = log.file == PASTED and used.file != PASTED and worked(log) <= worked(used)
        return is_pasted_too or log.source == used.source

    dropped = outdone(batch.logs, contest, atlas, lambda log: readable(qsos_of(log, contest)))
    batch.files = [file for file in batch.files if file.log not in dropped]
    batch.problems += [
        warning("rival-file", file=log.file, used=used.file)
        for log, used in dropped.items()
        if not is_a_copy(log, used)
    ]
