"""The worked examples of a rule file, run through the judging that real logs get."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import get_args

from robot.entries.details import make_entry
from robot.errors import Problem, error
from robot.judging.model import COUNTED, Station
from robot.judging.results import judge_alone
from robot.logs.fields import MINUTES_A_DAY, to_datetime, to_minute
from robot.logs.model import UNSTATED, Qso, Verdict
from robot.logs.reader import read_log
from robot.radio.atlas import Atlas
from robot.radio.bands import parse_mode
from robot.rules.consistency import Mistake
from robot.rules.contest import Contest, Example
from robot.rules.prices import PartlyCredited

_LINE = re.compile(
    r"(?:(?:(?P<day>\d{4}-\d\d-\d\d|\d\d?) +)?(?P<hour>[01]?\d|2[0-3]):(?P<minute>[0-5]\d) +)?"
    r"(?P<frequency>[^\s:]+) +(?P<mode>[^\s:]+) +(?P<heard>[^=]+?)"
    r"(?: *= *(?P<verdict>[a-z][a-z-]+)? *(?P<points>-?\d+)?)?"
)
_VERDICTS: dict[str, Verdict] = {verdict: verdict for verdict in get_args(Verdict)}


@dataclass(frozen=True)
class _Line:
    text: str
    verdict: Verdict | None
    points: int | None


def failing_examples(contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    for number, example in enumerate(contest.examples, 1):
        for key, problem in _differences(example, contest, atlas):
            yield f"examples[{number}].{key}", problem


def example_log(example: Example, contest: Contest) -> str:
    """An example as a Cabrillo log, as far as its lines can be read."""
    return _log_of(example, _lines_of(example, contest))


def lines_read(example: Example, contest: Contest) -> int:
    """How many of its lines come before the first that cannot be read."""
    return len(_lines_of(example, contest))


def judged_example(example: Example, contest: Contest, atlas: Atlas) -> Station:
    return _judged(example, _lines_of(example, contest), contest, atlas)


def _lines_of(example: Example, contest: Contest) -> list[_Line]:
    lines: list[_Line] = []
    minute = to_minute(contest.start) - 1
    with suppress(ValueError):
        for number, written in enumerate(example.qsos, 1):
            minute, line = _line(written, number, minute, example, contest)
            lines.append(line)
    return lines


def _log_of(example: Example, lines: list[_Line]) -> str:
    return "\n".join([*(line.text for line in lines), _header(example.call, example.header)])


def _header(call: str, header: Mapping[str, str]) -> str:
    lines = [f"{key}: {line}" for key, text in header.items() for line in text.split("\n")]
    return "\n".join([f"CALLSIGN: {call}", *lines])


def _judged(example: Example, lines: list[_Line], contest: Contest, atlas: Atlas) -> Station:
    entry = make_entry([read_log("example", "cabrillo", _log_of(example, lines))], contest, atlas)
    # What only the other station's log could show is taken as the example states it.
    supposed = {
        number: line.verdict
        for number, line in enumerate(lines, 1)
        if line.verdict and line.verdict in get_args(PartlyCredited)
    }
    partners = [
        make_entry([read_log("example", "cabrillo", _header(call, header))], contest, atlas)
        for call, header in example.partners.items()
    ]
    station, _ = judge_alone(entry, contest, atlas, supposed, partners)
    return station


def _differences(example: Example, contest: Contest, atlas: Atlas) -> Iterator[Mistake]:
    if len(lines := _lines_of(example, contest)) < len(example.qsos):
        yield f"qsos[{len(lines) + 1}]", error("example-unreadable", text=example.qsos[len(lines)])
        return
    station = _judged(example, lines, contest, atlas)
    for qso, line in zip(station.qsos, lines, strict=False):
        if problem := _difference(qso, line, example.qsos[qso.line - 1]):
            yield f"qsos[{qso.line}]", problem
    for key, found in (
        ("group", station.group_names),
        ("points", station.points),
        ("multipliers", station.multipliers),
        ("score", station.score),
    ):
        if (expected := getattr(example, key)) not in (None, found):
            yield key, error("example-total", expected=expected, found=found)


def _difference(qso: Qso, line: _Line, text: str) -> Problem | None:
    if qso.verdict == "unreadable" and line.verdict != "unreadable":
        return error("example-misread", text=text, cause=qso.cause)
    must_count = line.points and not line.verdict
    verdict_holds = qso.verdict in COUNTED if must_count else line.verdict in (None, qso.verdict)
    if verdict_holds and line.points in (None, qso.points):
        return None
    return error("example-line", text=text, verdict=qso.verdict, points=qso.points)


def _line(
    written: str, number: int, previous: int, example: Example, contest: Contest
) -> tuple[int, _Line]:
    """Its minute, and the line as a log would have it."""
    found = _LINE.fullmatch(written.strip())
    if not found or (found["verdict"] and found["verdict"] not in _VERDICTS):
        raise ValueError(written)
    minute = _minute(found, previous, contest)
    sent = _sent(example, number, found["mode"], contest)
    own = "" if "SWL" in example.header.values() else f"{example.call} {sent}"
    when = f"{to_datetime(minute):%Y-%m-%d %H%M}"
    text = f"QSO: {found['frequency']} {found['mode']} {when} {own} {found['heard']}"
    points = int(found["points"]) if found["points"] else None
    return minute, _Line(text, _VERDICTS.get(found["verdict"]), points)


def _minute(found: re.Match[str], previous: int, contest: Contest) -> int:
    """A line's minute. Without a time it is the next one; without a day, the next such time."""
    if not found["hour"]:
        return min(
            (minute for minute in contest.schedule if minute > previous), default=previous + 1
        )
    clock = int(found["hour"]) * 60 + int(found["minute"])
    if found["day"]:
        return _midnight(found["day"], contest) + clock
    return previous + (clock - previous) % MINUTES_A_DAY


def _midnight(day: str, contest: Contest) -> int:
    """The first minute of a date, or of the contest's day with this number in its month."""
    if not day.isdecimal():
        return to_minute(datetime.fromisoformat(day).replace(tzinfo=UTC))
    first = to_minute(contest.start) // MINUTES_A_DAY * MINUTES_A_DAY
    for midnight in range(first, to_minute(contest.end) + 1, MINUTES_A_DAY):
        if to_datetime(midnight).day == int(day):
            return midnight
    raise ValueError(day)


def _sent(example: Example, number: int, mode: str, contest: Contest) -> str:
    """A line's sent exchange. The report and serial fill themselves in; `sent` gives the rest."""
    words, fields = example.sent.split(), contest.layout.fields
    if len(words) == len(fields):
        return example.sent
    values = []
    for at, field in enumerate(fields):
        steady_after = sum(
            "serial" not in later and "rst" not in later for later in fields[at + 1 :]
        )
        is_given = words and (len(field.kinds) > 1 or "serial" not in field)
        if "rst" in field:
            values.append("59" if parse_mode(mode) == "PH" else "599")
        elif is_given and ("serial" not in field or len(words) > steady_after):
            values.append(words.pop(0))
        elif not field.optional:
            values.append(f"{number:03}" if "serial" in field else UNSTATED)
    return " ".join(values)
