"""EDI (REG1TEST), the VHF format: one file per band."""

import re
from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter

from robot.logs.category import read_category
from robot.logs.exchange import Exchange
from robot.logs.fields import CALLS, DAYS, TIMES, header_call
from robot.logs.model import Log, Qso, UnreadableLineError, Values, blank_qso
from robot.logs.people import Person, read_operators, surname_first
from robot.memo import Memo
from robot.radio.bands import Mode, parse_band
from robot.radio.calls import latin
from robot.text import one_line

_KEY = re.compile(r"\n(?!\d)[^\S\n]*([A-Za-z][A-Za-z0-9]{2,15})[^\S\n]*=([^\n]*)")
_RECORDS = re.compile(r"\[ ?QSO ?Records[^\n]*", re.IGNORECASE)
_REMARKS = re.compile(r"\[Remarks\]([^\[]*)", re.IGNORECASE)
_MODES: dict[str, Mode] = {
    "1": "PH",
    "2": "CW",
    "5": "AM",
    "6": "PH",
    "7": "RY",
    "8": "TV",
    "9": "TV",
}
_MODES |= dict.fromkeys(("", "0", "3", "4"), "MIX")
_UA4NAL_RANKS = {"5": "МС", "4": "КМС", "3": "1", "2": "2", "1": "3"}
_USUAL_EXCHANGE = Exchange([["rst"], ["serial"], ["locator"]])
_COLUMN_OF_KIND = {"rst": 0, "serial": 1, "locator": 3}  # any other kind is in column 2
_MOST_OPERATORS = 9


def read_header(file: str, text: str, first_line: int) -> Log:
    header: dict[str, str] = {}
    for key, value in _KEY.findall("\n" + text):
        if value.strip():
            header.setdefault(key.upper(), one_line(value))

    def value_of(key: str) -> str:
        return header.get(key, "")

    remarks = _REMARKS.search(text)
    address = map(value_of, ("RPOCO", "RCITY", "RADR1", "RADR2", "RCOUN"))
    return Log(
        file=file,
        format="edi",
        source=text.encode(errors="replace"),
        first_line=first_line,
        header=header,
        call=header_call(value_of("PCALL")),
        contest=value_of("TNAME"),
        category=read_category(value_of("PSECT")),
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
        locator=latin(value_of("PWWLO")),
        band=parse_band(value_of("PBAND")) or "",
    )


def _people(header: Mapping[str, str]) -> tuple[Person, ...]:
    """UA4NAL's keys name the operators; other loggers give only their calls."""
    people = []
    for number in range(1, _MOST_OPERATORS + 1):
        surname, patronymic, name, *_ = f"{header.get(f'NALOPNAME{number}', '')};;".split(";")
        if full_name := " ".join(f"{surname.strip('!')} {name} {patronymic}".split()):
            rank = _UA4NAL_RANKS.get(header.get(f"NALOPRAZR{number}", ""), "")
            people.append(Person(full_name, rank=rank))
    return tuple(people or read_operators(f"{header.get('MOPE1', '')} {header.get('MOPE2', '')}"))


def read_qsos(log: Log, exchange: Exchange | None) -> list[Qso]:
    read_side = _side_reader(exchange or _USUAL_EXCHANGE)
    own_exchange = log.header.get("PEXCH", "")
    own_locator = log.locator or "?"  # its absence is one missing detail, not a fault of each line
    text = log.text
    mark = _RECORDS.search(text)
    start = text.count("\n", 0, mark.start()) + 1 if mark else 0
    qsos = []
    for number, line in enumerate(text.split("\n")[start:], log.first_line + start):
        record = line.split(";", 10)
        if len(record) < 11 or len(record[0]) != 6:
            if line.lstrip().upper().startswith("[END"):
                break
            if not _is_record(line, record, after_mark=bool(mark)):
                continue
            record += [""] * (11 - len(record))
        day, time, call, code, rst, serial, their_rst, their_serial, theirs, locator, _ = record
        try:
            call = CALLS[call]
            if call == "ERROR":
                qsos.append(blank_qso(log, number, "excluded"))
                continue
            minute = DAYS[day.strip()] + TIMES[time.strip()]
            mode = _MODE_CODES[code]
            sent = read_side((rst, serial, own_exchange, own_locator), mode)
            received = read_side((their_rst, their_serial, theirs, locator), mode)
            if not (sent and received):
                raise UnreadableLineError("received" if sent else "sent")
            qsos.append(Qso(log, number, minute, log.band, mode, log.call, call, sent, received))
        except UnreadableLineError as error:
            if any(field.strip() for field in record[:10]):
                qsos.append(blank_qso(log, number, "unreadable", error.args[0]))
    return qsos


def _is_record(line: str, fields: list[str], after_mark: bool) -> bool:
    """Tells a damaged record from a signature, or from the header if the mark is missing."""
    if re.match(r"\s*\d{6,8}\s*;", line):
        return True
    return after_mark and len(fields) > 3


def _mode(code: str) -> Mode:
    if mode := _MODES.get(code.strip()):
        return mode
    raise UnreadableLineError("mode")


_MODE_CODES = Memo(_mode)


def _side_reader(exchange: Exchange) -> Callable[[Sequence[str], str], Values]:
    """From one side's four columns and the mode to the values that the contest asks for."""
    wanted = sorted({_COLUMN_OF_KIND.get(kind, 2) for kinds in exchange.fields for kind in kinds})
    pick = itemgetter(*wanted) if len(wanted) > 1 else itemgetter(slice(wanted[0], wanted[0] + 1))

    def read(columns: Sequence[str], mode: str) -> Values:
        if values := exchange.read_plain(pick(columns)):
            return values
        # Loggers glue the RST to the serial or spill into a neighbour, so read running words.
        words = latin(" ".join(column.partition("/")[0] for column in pick(columns))).split()
        return exchange.take(words, mode)[0]

    return read
