"""The judges' decisions on a log's lines, applied to a fresh reading of it."""

from collections.abc import Iterable, Sequence

from robot.errors import warning
from robot.judging.model import BY_JUDGE, Decision, Station
from robot.logs.exchange import Exchange
from robot.logs.model import Log, Qso, Values
from robot.radio.bands import VOICE_MODES, parse_band
from robot.rules.contest import Contest


def apply_line_decisions(station: Station, contest: Contest) -> None:
    """Apply the judges' decisions. They find lines by their text, also in a log sent again."""
    entry = station.entry
    shifts = [(shift, _marked_logs(shift, station.qsos)) for shift in entry.decided("shift")]
    minutes = {log: int(shift.value) for shift, logs in shifts for log in logs}  # the latest holds
    station.shifts = minutes
    if minutes:
        for qso in station.qsos:
            qso.minute += minutes.get(qso.log, 0)
    stale = [shift for shift, logs in shifts if not logs]
    stale += [d for d in entry.decided("count", "strike") if not _decide_on_line(d, station.qsos)]
    stale += [d for d in entry.decided("correct") if not _correct(d, station.qsos, contest)]
    station.flags += [warning("decision-is-stale", number=decision.id) for decision in stale]


def apply_signed_calls(stations: Sequence[Station]) -> None:
    """Put each station's own call in place of the one that a judge found it to have signed.

    A line that names the call that a station signed now names that station.
    """
    calls = {station.entry.signed: station.call for station in stations if station.entry.signed}
    for station in stations:
        calls.pop(station.call, None)
    if not calls:
        return
    for station in stations:
        for qso in station.qsos:
            qso.own, qso.call = calls.get(qso.own, qso.own), calls.get(qso.call, qso.call)


def forgive_miscopies(station: Station) -> None:
    """A miscopied QSO that a judge counts is worth what was really sent, and no more."""
    for qso in station.qsos if station.entry.decided("count") else ():
        is_counted = qso.cause == BY_JUDGE and qso.verdict == "ok"
        if is_counted and qso.partner and qso.cross_check in ("busted-exchange", "busted-call"):
            qso.call, qso.received = qso.partner.own, qso.partner.sent


def clock_marks(qsos: Iterable[Qso]) -> str:
    """The subject of a shift: one QSO of each file, at the time that the file gives."""
    return "\n".join({qso.log: _clock_mark(qso) for qso in qsos if qso.call}.values())


def line_mark(qso: Qso) -> str:
    """What a line says. An EDI record does not name its band, so its file's is put before it."""
    return f"{qso.log.band} {qso.text}".strip()


def _clock_mark(qso: Qso) -> str:
    return f"{qso.minute} {qso.band} {qso.call}"


def _marked_logs(shift: Decision, qsos: list[Qso]) -> set[Log]:
    """The files that a shift is for. One whose times were since corrected is not among them."""
    marks = set(shift.subject.split("\n"))
    return {qso.log for qso in qsos if _clock_mark(qso) in marks}


def _decide_on_line(decision: Decision, qsos: list[Qso]) -> bool:
    same = [qso for qso in qsos if qso.call and line_mark(qso) == decision.value]
    if same:
        qso = min(same, key=lambda qso: abs(qso.line - int(decision.subject)))
        qso.verdict, qso.cause = "ok" if decision.kind == "count" else "excluded", BY_JUDGE
    return bool(same)


def _correct(decision: Decision, qsos: list[Qso], contest: Contest) -> bool:
    layout = contest.layout
    field, _, value = decision.value.partition(" ")
    if field == "call":
        return True
    marks = set(decision.subject.split("\n"))
    lines = [qso for qso in qsos if qso.call and line_mark(qso) in marks]
    for qso in lines:
        if field == "band":
            qso.band, qso.khz = parse_band(value) or qso.band, 0
        elif field == "mode":
            qso.mode = contest.mode_named(value) or qso.mode
            qso.sent = _in_mode(qso.sent, value, layout)
            qso.received = _in_mode(qso.received, value, layout)
        elif places := layout.places_of(field):
            qso.sent = _with(qso.sent, places[0][0], value)
        else:
            return False
    return bool(lines)


def _in_mode(values: Values, mode: str, layout: Exchange) -> Values:
    """An exchange with the report of this mode: a logger in the wrong one writes 599 for 59."""
    if not values or mode == "MIX":
        return values
    for at, _ in layout.places_of("rst"):
        report = values[at][:2] if mode in VOICE_MODES else values[at].ljust(3, "9")
        values = _with(values, at, report)
    return values


def _with(values: Values, at: int, value: str) -> Values:
    return (*values[:at], value, *values[at + 1 :])
