"""EDI (REG1TEST), the VHF format: one file per band."""

import re
import sys
import zlib
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import repeat, takewhile
from operator import itemgetter
from typing import Any

from robot.logs.category import read_category
from robot.logs.exchange import Exchange, exchange_of
from robot.logs.fields import CALLS, DAYS, TIMES, header_call, is_in_russian
from robot.logs.kinds import KINDS, Field
from robot.logs.model import UNSTATED, Log, Qso, UnreadableLineError, Values, blank_qso
from robot.logs.operators import read_operators
from robot.logs.people import Person, surname_first
from robot.logs.typos import as_digits
from robot.memo import Memo, Twice
from robot.radio.bands import Mode, parse_band, parse_exact_mode
from robot.text import one_line

_KEY = re.compile(r"\n(?!\d)[^\S\n]*([A-Za-z][A-Za-z0-9]{2,15})[^\S\n]*[=:]([^\n]*)")
_RECORDS = re.compile(r"\[ ?QSO ?Records[^\n]*", re.IGNORECASE)
_REMARKS = re.compile(r"\[Remarks\]([^\[]*)", re.IGNORECASE)
_MODES: dict[str, Mode] = {
    "1": "PH",
    "2": "CW",
    "5": "AM",
    "6": "FM",
    "7": "RY",
    "8": "TV",
    "9": "TV",
}
_MODES |= dict.fromkeys(("", "0", "3", "4"), "MIX")
_UA4NAL_RANKS = {"5": "МС", "4": "КМС", "3": "1", "2": "2", "1": "3"}
_USUAL_EXCHANGE = exchange_of("rst", "serial", "locator")
_LOCATOR = Field([KINDS["locator"]])
_RECORD_STARTS = re.compile(r"[>\s]*(?:\d{1,4}[.)]\s*)?(?=[\dOО]{6,8}\s*([;,\t]))")
_NEXT_RECORD = re.compile(r"(?<=;)\s*(?=\d{6};\d{4};[A-Z0-9]{1,3}\d[A-Z])")
# Any other kind is in column 2.
_COLUMN_OF_KIND = {"rst": 0, "serial": 1, "locator": 3, "square": 3}
_MOST_OPERATORS = 9
_FIELDS = 15  # of a record


def read_header(file: str, text: str, first_line: int) -> Log:
    header: dict[str, str] = {}
    for key, value in _KEY.findall("\n" + text):
        if value.strip():
            header.setdefault(sys.intern(key.upper()), sys.intern(one_line(value)))

    def value_of(key: str) -> str:
        return header.get(key, "")

    remarks = _REMARKS.search(text)
    street = ("RADR1", "RADR2") if header.keys() & {"RADR1", "RADR2"} else ("PADR1", "PADR2")
    address = map(value_of, ("RPOCO", "RCITY", *street, "RCOUN"))
    return Log(
        file=file,
        format="edi",
        body=zlib.compress(text.encode(errors="replace"), 2),
        first_line=first_line,
        header=header,
        call=header_call(value_of("PCALL")),
        contest=value_of("TNAME"),
        category=_CATEGORIES[value_of("PSECT")],
        people=_people(header),
        details={
            "name": surname_first(value_of("RNAME")),
            "addressee": value_of("RNAME"),
            "address": ", ".join(filter(None, address)),
            "email": value_of("RHBBS"),
            "phone": value_of("RPHON"),
            "power": value_of("SPOWE"),
            "rank": _UA4NAL_RANKS.get(value_of("NALOPRAZR1"), ""),
        },
        remarks=remarks[1] if remarks else "",
        locator=_LOCATOR.read["".join(value_of("PWWLO").split())].value,
        band=parse_band(value_of("PBAND")) or "",
    )


def _people(header: Mapping[str, str]) -> tuple[Person, ...]:
    """The operators that a header gives.

    UA4NAL's keys name the operators; other loggers give only their calls.
    """
    people = []
    named = [number for number in range(1, _MOST_OPERATORS + 1) if f"NALOPNAME{number}" in header]
    for number in named:
        surname, patronymic, name, *_ = f"{header.get(f'NALOPNAME{number}', '')};;".split(";")
        if full_name := " ".join(f"{surname.strip('!')} {name} {patronymic}".split()):
            rank = _UA4NAL_RANKS.get(header.get(f"NALOPRAZR{number}", ""), "")
            people.append(Person(full_name, rank=rank))
    return tuple(people or read_operators(f"{header.get('MOPE1', '')} {header.get('MOPE2', '')}"))


def read_qsos(log: Log, exchange: Exchange | None) -> list[Qso]:
    reader = _RecordReader(log, exchange or _USUAL_EXCHANGE)
    text = log.text
    mark = _RECORDS.search(text)
    start = text.count("\n", 0, mark.start()) + 1 if mark else 0
    lines, first = text.split("\n")[start:], log.first_line + start
    qsos = reader.read_standard_lines(first, lines)
    has_ended = False
    for number, line in enumerate(lines[len(qsos) :], first + len(qsos)):
        record = line.split(";", 10)
        if len(record) == 11 and len(record[0]) == 6 and len(record[10]) < 25:
            qsos.append(reader.read(number, record))
            continue
        has_ended |= line.lstrip().upper().startswith("[END")
        for record in _records_in(line, among_records=bool(mark) and not has_ended):
            qsos.append(reader.read(number, record))
    return qsos


def records_declared(text: str) -> int:
    """0 if the file does not say."""
    mark = _RECORDS.search(text)
    count = re.search(r"\d{1,9}", mark[0]) if mark else None
    return int(count[0]) if count else 0


def _records_in(line: str, among_records: bool) -> list[list[str]]:
    """Tells a damaged record from a signature, or from the header if the mark is missing."""
    if start := _RECORD_STARTS.match(line):
        line = line[start.end() :].replace(start[1], ";")
    elif not (among_records and line.count(";") > 2):
        return []
    records = [[*piece.split(";", 10), *[""] * 10][:11] for piece in _NEXT_RECORD.split(line)]
    return [record for record in records if any(map(str.strip, record[:10]))]


@cache
def _exchanges() -> Twice[Values]:
    """One with a serial and a locator stands in just two logs."""
    return Twice()


def forget_exchanges() -> None:
    """Give back the memory that sharing takes, once a whole contest has been read."""
    _exchanges.cache_clear()


class _RecordReader:
    def __init__(self, log: Log, exchange: Exchange) -> None:
        self._log, self._exchange, self._twice = log, exchange, _exchanges()
        # A missing locator is one missing detail, and not a fault of each line.
        self._own = log.header.get("PEXCH", ""), log.locator or UNSTATED
        wanted = sorted(
            {_COLUMN_OF_KIND.get(kind.base, 2) for field in exchange.fields for kind in field.kinds}
        )
        self._pick: Callable[[Sequence[Any]], Sequence[Any]] = (
            itemgetter(*wanted) if wanted[1:] else itemgetter(slice(wanted[0], wanted[0] + 1))
        )

    def read_standard_lines(self, first: int, lines: Sequence[str]) -> list[Qso]:
        """Read lines for as long as they have the standard's fields, a column at a time.

        That is twice as fast. It gives nothing if any date, time, call or mode is unreadable.
        """
        separators = map(str.count, lines, repeat(";"))
        count = len(list(takewhile((_FIELDS - 1).__eq__, separators)))
        cells = ";".join(lines[:count]).split(";")
        days, times, written, codes, *columns = (cells[at::_FIELDS] for at in range(10))
        if set(map(len, days)) != {6}:
            return []
        log, plain = self._log, self._exchange.read_plain_columns
        own = [[value] * count for value in self._own]
        try:
            qsos = list(
                map(
                    Qso,
                    repeat(log),
                    range(first, first + count),
                    map(_MINUTES.__getitem__, zip(days, times, strict=True)),
                    repeat(log.band),
                    map(_MODE_CODES.__getitem__, codes),
                    repeat(log.call),
                    map(CALLS.__getitem__, written),
                    self._twice.shared(plain(self._pick((*columns[:2], *own)))),
                    self._twice.shared(plain(self._pick(columns[2:]))),
                )
            )
        except UnreadableLineError:
            return []
        for at, qso in enumerate(qsos):
            if not (qso.sent and qso.received and written[at].isascii()) or qso.call == "ERROR":
                qsos[at] = self.read(qso.line, lines[at].split(";", 10))
        return qsos

    def read(self, number: int, record: Sequence[str]) -> Qso:
        log, plain = self._log, self._exchange.read_plain
        day, time, written, code, rst, serial, their_rst, their_serial, theirs, locator, _ = record
        try:
            call = CALLS[written]
            if call == "ERROR":
                return blank_qso(log, number, "excluded")
            minute, mode = _MINUTES[day, time], _MODE_CODES[code]
            ours = self._pick((rst, serial, *self._own))
            heard = self._pick((their_rst, their_serial, theirs, locator))
            sent, received = self._twice.shared([plain(ours), plain(heard)])
            qso = Qso(log, number, minute, log.band, mode, log.call, call, sent, received)
            if not (qso.sent and qso.received and written.isascii()):
                self._read_untidy(qso, ours, heard, record)
            return qso
        except UnreadableLineError as error:
            return blank_qso(log, number, "unreadable", error.cause)

    def _read_untidy(
        self, qso: Qso, ours: Sequence[str], heard: Sequence[str], record: Sequence[str]
    ) -> None:
        """Read a record whose exchange is not plainly in its columns.

        Loggers glue the RST to the serial, and a lost or spare `;` moves every column.
        """
        if is_in_russian(record[2]):
            qso.cause = "russian-call"
        qso.sent = qso.sent or self._side(qso, ours)
        locator = record[9].strip() or record[10].partition(";")[0]
        moved = _words([*record[6:9], "" if locator.isdigit() else locator])
        qso.received = qso.received or self._exchange.read_plain(moved) or self._side(qso, heard)
        if not (qso.sent and qso.received):
            raise UnreadableLineError("received" if qso.sent else "sent")

    def _side(self, qso: Qso, columns: Sequence[str]) -> Values:
        best, *others = [*self._exchange.sides(_words(columns), qso.mode), None]
        if best and best.marks:
            qso.cause = "strained" if "strained" in best.marks else "spare"
        elif best and any(
            other and other.cost == best.cost and other.values != best.values for other in others
        ):
            qso.cause = "ambiguous"
        return best.values if best else ()


def _words(columns: Sequence[str]) -> list[str]:
    return " ".join(re.sub(r"(?<=\d)/.*", "", column) for column in columns).split()


def _mode(code: str) -> Mode:
    if mode := _MODES.get(as_digits(code.strip())) or parse_exact_mode(code):
        return mode
    raise UnreadableLineError("mode")


_MODE_CODES = Memo(_mode)
_MINUTES = Memo[tuple[str, str], int](lambda at: DAYS[at[0].strip()] + TIMES[at[1].strip()])
_CATEGORIES = Memo(read_category)
