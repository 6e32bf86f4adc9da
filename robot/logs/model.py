"""A log and its QSO lines."""

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from robot.logs.category import Category
from robot.logs.people import Person
from robot.memo import shared
from robot.radio.bands import Band, Mode, OffBand

Format = Literal["cabrillo", "edi", "adif"]
CrossCheckLoss = Literal[
    "busted-call",
    "busted-exchange",
    "partner-busted-call",
    "partner-busted-exchange",
    "band-mismatch",
    "mode-mismatch",
    "time-mismatch",
    "not-in-log",
    "no-log",
]
Verdict = Literal[
    "unreadable",
    "excluded",
    "out-of-period",
    "wrong-band",
    "wrong-mode",
    "wrong-tour",
    "wrong-frequency",
    "not-allowed",
    "time-limit",
    "band-change-limit",
    "dupe",
    "too-soon",
    CrossCheckLoss,
    "tour-dropped",
    "unchecked",
    "ok",
]
# Why a line cannot be read, or why its reading is in doubt; or who gave its verdict.
Cause = Literal[
    "tag",
    "short",
    "frequency",
    "mode",
    "date",
    "ambiguous-date",
    "time",
    "own-call",
    "call",
    "sent",
    "received",
    "ambiguous",
    "spare",
    "column",
    "strained",
    "russian-call",
    "two-bands",
    "two-values",
    "impossible",
    "judge",
]
Blank = Literal[""]  # not stated, or not judged yet
Values = tuple[str, ...]  # one side's exchange, a normalised value per field
Radio = tuple[int, str]  # kilohertz and transmitter. As two fields they make a line a tenth larger
_UNKNOWN_RADIO: Radio = (0, "")
UNSTATED = "?"  # a value that the file does not give, and that the entrant is asked for


@dataclass(frozen=True, eq=False)
class Log:
    """A log's header, read, and its text. QSO lines are read later: that takes the contest."""

    file: str
    format: Format
    body: bytes = field(repr=False)  # its source. EDI's lines take more memory, so it is compressed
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
    # A logbook is fitted to its contest: the minutes to take, and what it does not say was sent.
    period: range | None = None
    own_exchange: str = ""
    sends_serials: bool = True
    told_group: str = ""  # what its letter named, where a call may send logs for several groups

    @property
    def source(self) -> bytes:
        """Its text as UTF-8, which takes half the memory of a str with Cyrillic in it."""
        return zlib.decompress(self.body) if self.format == "edi" else self.body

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
    radio: Radio = _UNKNOWN_RADIO
    verdict: Verdict | Blank = ""
    cause: Cause | Blank = ""
    points: int = 0
    tour: int = 0
    cross_check: Verdict | Blank = ""
    partner: "Qso | None" = None

    @property
    def text(self) -> str:
        return self.log.line(self.line)

    @property
    def khz(self) -> int:
        """0 where only the band is given."""
        return self.radio[0]

    @khz.setter
    def khz(self, khz: int) -> None:
        self.radio = shared((khz, self.transmitter))

    @property
    def transmitter(self) -> str:
        return self.radio[1]

    @transmitter.setter
    def transmitter(self, transmitter: str) -> None:
        self.radio = shared((self.khz, transmitter))

    def turned(self) -> "Qso":
        """The same line with its two stations the other way round."""
        return replace(self, own=self.call, call=self.own, sent=self.received, received=self.sent)


@dataclass(slots=True, eq=False, repr=False)
class Quoted(Qso):
    """A QSO that need not be one whole line of its file, and so carries its own text."""

    quote: str = ""
    lines: int = 1

    @property
    def text(self) -> str:
        return " ".join(self.quote.split())


class UnreadableLineError(Exception):
    def __init__(self, cause: Cause) -> None:
        super().__init__(cause)
        self.cause = cause


def readable(qsos: Iterable[Qso]) -> list[Qso]:
    return [qso for qso in qsos if qso.verdict not in ("unreadable", "excluded")]


def blank_qso(log: Log, line: int, verdict: Verdict, cause: Cause | Blank = "") -> Qso:
    return Qso(log, line, 0, "", "", "", "", (), (), verdict=verdict, cause=cause)
