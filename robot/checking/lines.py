"""What is wrong with a log's lines, as far as the log itself shows. A line gets one problem."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from robot.errors import Problem
from robot.judging.model import BY_JUDGE, Station
from robot.logs.exchange import USUAL_REPORTS
from robot.logs.model import UNSTATED, Log, Qso, Values, readable
from robot.logs.reader import seems_cut_short, stray_lines
from robot.radio.calls import is_usual_call
from robot.rules.contest import Contest
from robot.text import one_line

Found = Iterator[tuple[Qso, str]]  # a line and its problem's code

_OUTSIDE = ("out-of-period", "wrong-band", "wrong-mode", "wrong-frequency", "not-allowed")
_REPORT_LENGTHS = {"CW": 3, "RY": 3, "PH": 2, "FM": 2, "AM": 2}
_ENOUGH_TO_TELL = 4  # lines
_MOSTLY = 0.75


@dataclass(frozen=True)
class _File:
    qsos: Sequence[Qso]  # the readable ones
    station: Station
    contest: Contest
    possible: Callable[[Values], bool]

    @property
    def own_lines(self) -> Sequence[Qso]:
        """The lines in which the entrant sent something: none of a listener's."""
        return [] if self.station.category.listener else self.qsos

    def fields(self, kind: str) -> list[int]:
        return [at for at, field in enumerate(self.contest.layout.fields) if kind in field]


def line_problems(
    station: Station, contest: Contest, possible: Callable[[Values], bool]
) -> Iterator[Problem]:
    for log in station.entry.logs:
        qsos = [qso for qso in station.qsos if qso.log is log]
        yield from unread_lines(log, qsos)
        file = _File([q for q in readable(qsos) if q.cause != BY_JUDGE], station, contest, possible)
        codes: dict[Qso, str] = {}
        for check in _CHECKS:
            for qso, code in check(file):
                codes.setdefault(qso, code)
        yield from (_about(qso, codes[qso]) for qso in file.qsos if qso in codes)


def unread_lines(log: Log, qsos: Sequence[Qso]) -> Iterator[Problem]:
    yield from (_about(qso, "unreadable") for qso in qsos if qso.verdict == "unreadable")
    if seems_cut_short(log, qsos):
        yield Problem("cut-short", "warning", {"file": log.file, "count": len(qsos)})
    for number in stray_lines(log, qsos):
        facts = {"file": log.file, "text": one_line(log.line(number), 120), "cause": ""}
        yield Problem("stray-line", "warning", facts, number)


def is_outside_the_group_only(qso: Qso, contest: Contest) -> bool:
    if qso.verdict not in ("wrong-band", "wrong-mode", "wrong-tour"):
        return False
    slot = contest.schedule[qso.minute]
    return qso.band in slot.bands and qso.mode in slot.modes


def _about(qso: Qso, code: str) -> Problem:
    cause = qso.cause if code in ("unreadable", "doubtful") else ""
    facts = {"file": qso.log.file, "text": one_line(qso.text, 120), "cause": cause}
    if code == "doubtful":
        facts["read_as"] = one_line(" ".join([*qso.sent, qso.call, *qso.received]), 80)
    return Problem(code, "error" if code == "unreadable" else "warning", facts, qso.line)


def _in_the_contest(file: _File) -> Found:
    for qso in file.qsos:
        if qso.verdict in _OUTSIDE and not is_outside_the_group_only(qso, file.contest):
            yield qso, qso.verdict


def _values_are_possible(file: _File) -> Found:
    """Find exchanges that nobody could send.

    No serial is 0, unless the exchange passes on the last one received.
    """
    serials = file.fields("serial")[:1]

    def is_possible(values: Values) -> bool:
        return file.possible(values) and not any(values and values[at] == "0" for at in serials)

    for qso in file.qsos:
        if not is_possible(qso.received):
            yield qso, "impossible-exchange"
        elif UNSTATED not in qso.sent and not is_possible(qso.sent):
            yield qso, "impossible-sent"


def _read_beyond_doubt(file: _File) -> Found:
    return ((qso, "doubtful") for qso in file.qsos if qso.cause not in ("", "impossible"))


def _calls_look_real(file: _File) -> Found:
    for qso in file.qsos:
        calls = [qso.call, qso.own] if file.station.category.listener else [qso.call]
        if qso.call == qso.own or not all(map(is_usual_call, calls)):
            yield qso, "odd-other-call"


def _reports_fit_the_mode(file: _File) -> Found:
    """Find reports that are odd, or of another mode.

    `145 599` is a serial and a report that changed places.
    """
    fields = file.contest.layout.fields
    for at in file.fields("rst"):
        for qso in file.qsos:
            for values in filter(None, (qso.sent, qso.received)):
                report = values[at]
                is_displaced = report[0] != "5" and any(value in USUAL_REPORTS for value in values)
                if is_displaced or report[0] < "3" or not fields[at].kind_of(report):
                    yield qso, "odd-report"
                elif len(report) != _REPORT_LENGTHS.get(qso.mode, len(report)):
                    yield qso, "report-of-other-mode"


def _ages_are_likely(file: _File) -> Found:
    """Find ages that are probably something else.

    Where no report is sent, habit puts 59 in the place of the age.
    """
    unlikely = {*"1234"} if file.contest.layout.has_report else {*"1234", *USUAL_REPORTS}
    for at in set(file.fields("age")).difference(file.fields("serial")):
        for qso in file.qsos:
            if any(values[at] in unlikely for values in (qso.sent, qso.received) if values):
                yield qso, "odd-age"


def _own_call_is_steady(file: _File) -> Found:
    """Find stray own calls.

    Where most lines differ from the header, that is said once, of the whole log.
    """
    others = [qso for qso in file.own_lines if qso.own != file.station.call]
    return ((qso, "other-own-call") for qso in others if 2 * len(others) < len(file.qsos))


def _sides_are_not_swapped(file: _File) -> Found:
    def counts_up(sides: list[Values], at: int) -> bool:
        numbers = [int(side[at]) if side[at].isdigit() else 0 for side in sides]
        steps = sum(earlier > 0 and later == earlier + 1 for earlier, later in pairwise(numbers))
        return steps >= _MOSTLY * (len(sides) - 1)

    qsos = file.own_lines
    if len(qsos) < _ENOUGH_TO_TELL:
        return
    for at in file.fields("serial")[:1]:
        sent, received = [qso.sent for qso in qsos], [qso.received for qso in qsos]
        if counts_up(received, at) and not counts_up(sent, at) and len(set(sent)) > 2:
            yield from ((qso, "sides-swapped") for qso in qsos)
        elif len(qsos) > _ENOUGH_TO_TELL and all(side[at] in "01" for side in received):
            yield from ((qso, "same-serial") for qso in qsos)


def _own_exchange_is_steady(file: _File) -> Found:
    """Find lines that depart from what the station usually sends.

    A station's district, zone or locator stays as it is. A team's age changes.
    """
    qsos = file.own_lines
    for at, field in enumerate(file.contest.layout.fields):
        if len(qsos) < 2 or "rst" in field or ("age" in field and file.station.category.multi):
            continue
        if any(kind.name == file.contest.repeats.again_from_another for kind in field.kinds):
            continue
        counts = "serial" in field
        said = ["" if counts and qso.sent[at].isdigit() else qso.sent[at] for qso in qsos]
        usual, times = Counter(said).most_common(1)[0]
        if times >= _MOSTLY * len(qsos):
            yield from (
                (q, "sent-differs") for q, value in zip(qsos, said, strict=True) if value != usual
            )
        elif "word" not in field and not field.optional:
            yield from ((qso, "sent-differs") for qso in qsos)


def _serials_are_in_order(file: _File) -> Found:
    """Find a mistyped serial, whether the log counts through or on each band."""
    if file.contest.serials:  # then the rules say how they run, and `serials.py` checks that
        return
    for at in file.fields("serial")[:1]:
        qsos = [qso for qso in file.own_lines if qso.sent[at].isdigit()]
        if len({qso.transmitter for qso in qsos}) > 1:  # each may keep its own count
            return
        serials = {qso: int(qso.sent[at][:9]) for qso in qsos}
        by_band: dict[str, list[Qso]] = {}
        for qso in qsos:
            by_band.setdefault(qso.band, []).append(qso)
        on_band = {qso for lines in by_band.values() for qso in _out_of_order(lines, serials)}
        restarts = sum(serials[lines[0]] == 1 for lines in by_band.values()) > 1
        odd = on_band if restarts else _out_of_order(qsos, serials)
        yield from ((qso, "serial-out-of-order") for qso in odd)


def _times_are_in_order(file: _File) -> Found:
    slack = 3 * file.contest.cross_check.minutes
    for before, qso, after in zip(file.qsos, file.qsos[1:], file.qsos[2:], strict=False):
        are_in_order = before.band == qso.band == after.band and before.minute <= after.minute
        if are_in_order and not before.minute - slack <= qso.minute <= after.minute + slack:
            yield qso, "time-out-of-order"


def _out_of_order(qsos: Sequence[Qso], serials: dict[Qso, int]) -> list[Qso]:
    """The lines whose neighbours count on without them."""
    numbers = [0, *(serials[qso] for qso in qsos)]
    if len(qsos) > _ENOUGH_TO_TELL:
        last_but_one = numbers[-2]
        has_counted_steadily = last_but_one == len(qsos) - 1 and last_but_one == numbers[-5] + 3
        if has_counted_steadily:  # then the last line is checked as if another followed it
            numbers.append(last_but_one + 2)
    trios = zip(qsos, numbers, numbers[1:], numbers[2:], strict=False)
    return [
        qso
        for qso, before, number, after in trios
        if after - before == 2 and not before - 2 <= number <= after + 2
    ]


_CHECKS = (
    _in_the_contest,
    _values_are_possible,
    _read_beyond_doubt,
    _calls_look_real,
    _reports_fit_the_mode,
    _ages_are_likely,
    _own_call_is_steady,
    _sides_are_not_swapped,
    _own_exchange_is_steady,
    _serials_are_in_order,
    _times_are_in_order,
)
