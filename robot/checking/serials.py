"""Whether the serials sent start and run as the rules ask. A breach is named, and costs nothing."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from robot.errors import Problem
from robot.judging.model import Station, within
from robot.logs.model import Qso
from robot.rules.contest import Contest
from robot.rules.counting import Serials

_MOST_NAMED = 10


class _Breach(NamedTuple):
    qso: Qso
    sent: int
    due: int


def serial_problems(station: Station, contest: Contest) -> Iterator[Problem]:
    """One problem for counts that start wrongly, and one for all the breaks in them."""
    rules = contest.serials
    if not rules or station.category.listener:
        return
    starts: list[_Breach] = []
    breaks: list[_Breach] = []
    for lines in _counts(station, contest, rules):
        for breach in _breaches(lines, station.qsos, rules.start):
            is_first = breach.qso is lines[0][0]
            (starts if is_first else breaks).append(breach)
    if starts:
        yield _problem("serial-start", starts)
    if breaks:
        yield _problem("serial-break", breaks)


def _counts(station: Station, contest: Contest, rules: Serials) -> Iterator[list[tuple[Qso, int]]]:
    """Each run of lines that has one count, with their serials, in the order of sending."""
    at, kind = contest.layout.places_of("serial")[0]
    field, scope = contest.layout.fields[at], within(rules.per)
    has_a_log_for_each_group = bool(station.parts) and len(station.entry.logs) > 1
    parts = station.parts if has_a_log_for_each_group else [station]
    for part in parts:
        counts: dict[Hashable, list[tuple[Qso, int]]] = {}
        for qso in part.qsos:
            if qso.call and field.kind_of(qso.sent[at]) is kind and qso.sent[at].isdecimal():
                counts.setdefault(scope(qso), []).append((qso, int(qso.sent[at][:9])))
        for lines in counts.values():
            yield sorted(lines, key=lambda line: (line[0].minute, line[1]))


def _breaches(
    lines: Sequence[tuple[Qso, int]], log: Sequence[Qso], start: int
) -> Iterator[_Breach]:
    """The lines that break one count.

    A lone wrong number is one breach, and so is a jump after which the count runs on.
    """
    unread = [qso for qso in log if not qso.call]
    due = resumed = start  # after the last number sent, and after the last that was due
    previous_line = 0
    for qso, sent in lines:
        # A line that could not be read has probably used up a number.
        skipped = sum(
            line.log is qso.log and previous_line < line.line < qso.line for line in unread
        )
        if due <= sent <= due + skipped or sent == resumed:
            resumed = sent + 1
        else:
            yield _Breach(qso, sent, due)
            resumed = due + 1
        due, previous_line = sent + 1, qso.line


def _problem(code: str, breaches: Sequence[_Breach]) -> Problem:
    named = [
        {"line": qso.line, "band": qso.band, "sent": f"{sent:03}", "due": f"{due:03}"}
        for qso, sent, due in breaches[:_MOST_NAMED]
    ]
    return Problem(
        code, "warning", {"count": len(breaches), "breaches": named}, breaches[0].qso.line
    )
