"""The judges' decisions on a log's lines, applied to a fresh reading of it."""

from collections.abc import Iterable

from robot.errors import warning
from robot.judging.model import BY_JUDGE, Decision, Station
from robot.logs.model import Log, Qso


def apply_line_decisions(station: Station) -> None:
    """Lines are found by what they say, so a decision follows them into a log sent again."""
    entry = station.entry
    shifts = [(shift, _marked_logs(shift, station.qsos)) for shift in entry.decided("shift")]
    minutes = {log: int(shift.value) for shift, logs in shifts for log in logs}  # the latest holds
    if minutes:
        for qso in station.qsos:
            qso.minute += minutes.get(qso.log, 0)
    stale = [shift for shift, logs in shifts if not logs]
    stale += [d for d in entry.decided("count", "strike") if not _decide_on_line(d, station.qsos)]
    station.flags += [warning("decision-is-stale", number=decision.id) for decision in stale]


def clock_marks(qsos: Iterable[Qso]) -> str:
    """The subject of a shift: one QSO of each file, at the time that the file gives."""
    return "\n".join({qso.log: _clock_mark(qso) for qso in qsos if qso.call}.values())


def line_mark(qso: Qso) -> str:
    """What a line says. An EDI record does not name its band, so its file's is put before it."""
    return f"{qso.log.band} {qso.text}".strip()


def _clock_mark(qso: Qso) -> str:
    return f"{qso.minute} {qso.band} {qso.call}"


def _marked_logs(shift: Decision, qsos: list[Qso]) -> set[Log]:
    """A file whose times the entrant has since corrected is not shifted a second time."""
    marks = set(shift.subject.split("\n"))
    return {qso.log for qso in qsos if _clock_mark(qso) in marks}


def _decide_on_line(decision: Decision, qsos: list[Qso]) -> bool:
    same = [qso for qso in qsos if qso.call and line_mark(qso) == decision.value]
    if same:
        qso = min(same, key=lambda qso: abs(qso.line - int(decision.subject)))
        qso.verdict, qso.cause = "ok" if decision.kind == "count" else "excluded", BY_JUDGE
    return bool(same)
