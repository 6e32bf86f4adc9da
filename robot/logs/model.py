"""A log and its QSO lines."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from robot.logs.category import Category
from robot.logs.people import Person
from robot.radio.bands import Band, Mode, OffBand

Format = Literal["cabrillo", "edi"]
Verdict = Literal[
    "unreadable",
    "excluded",
    "out-of-period",
    "wrong-band",
    "wrong-mode",
    "band-change-limit",
    "dupe",
    "too-soon",
    "busted-call",
    "busted-exchange",
    "partner-busted-call",
    "partner-busted-exchange",
    "band-mismatch",
    "mode-mismatch",
    "time-mismatch",
    "not-in-log",
    "no-log",
    "unchecked",
    "ok",
]
Blank = Literal[""]  # not stated, or not judged yet
Values = tuple[str, ...]  # one side's exchange, a normalised value per field


@dataclass(frozen=True, eq=False)
class Log:
    """A log's header, read, and its text. QSO lines are read later: that takes the contest."""

    file: str
    format: Format
    source: bytes = field(repr=False)  # as UTF-8, half the memory of a str with Cyrillic in it
    first_line: int
    header: Mapping[str, str]
    call: str
    contest: str
    category: Category
    people: tuple[Person, ...]
    details: Mapping[str, str]
    remarks: str
    location: str = ""
    locator: str = ""
    band: Band | Blank = ""  # an EDI file holds one band

    @property
    def text(self) -> str:
        return self.source.decode()

    def line(self, number: int) -> str:
        return " ".join(self._lines[number - self.first_line].split())

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")


@dataclass(slots=True, eq=False, repr=False)
class Qso:
    """One QSO line. Judging fills in the fields from `verdict` on.

    In a listener's log `own` and `call` are the two stations heard, and `sent` and `received`
    are what each of them sent.
    """

    log: Log
    line: int
    minute: int  # since 1970, UTC
    band: Band | OffBand | Blank
    mode: Mode | Blank
    own: str
    call: str  # empty if the line cannot be read
    sent: Values
    received: Values
    verdict: Verdict | Blank = ""
    cause: str = ""  # why the line is unreadable, or that a judge gave the verdict
    points: int = 0
    tour: int = 0
    cross_check: Verdict | Blank = ""
    partner: "Qso | None" = None

    @property
    def text(self) -> str:
        return self.log.line(self.line)

    def turned(self) -> "Qso":
        """The same line with its two stations the other way round."""
        return replace(self, own=self.call, call=self.own, sent=self.received, received=self.sent)


class UnreadableLineError(Exception):
    """Its argument names the part of the line that is wrong."""


def readable(qsos: Iterable[Qso]) -> list[Qso]:
    return [qso for qso in qsos if qso.verdict not in ("unreadable", "excluded")]


def blank_qso(log: Log, line: int, verdict: Verdict, cause: str = "") -> Qso:
    return Qso(log, line, 0, "", "", "", "", (), (), verdict, cause)
