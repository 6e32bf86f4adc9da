"""Cabrillo 2 and 3, and Ermak, which is Cabrillo with Russian header values."""

import re
from collections import defaultdict
from collections.abc import Sequence

from robot.logs.category import read_category
from robot.logs.exchange import Exchange, split_unknown
from robot.logs.fields import BANDS, CALLS, DAYS, MODES, TIMES, header_call
from robot.logs.model import Log, Qso, UnreadableLineError, blank_qso
from robot.logs.people import read_operators, surname_first
from robot.radio.calls import latin
from robot.text import one_line

_HEADER_LINE = re.compile(r"\n(?!QSO:)[^\S\n]*([\w -]{2,30}):([^\n]*)")
_QSO_TAG = re.compile(r"\s*([XХ]-?)?QS[OО0](?:\s*:|\s(?=\s*\d))", re.IGNORECASE)
_ADDRESS_KEYS = (
    "ADDRESS",
    "ADDRESS-CITY",
    "ADDRESS-STATE-PROVINCE",
    "ADDRESS-POSTALCODE",
    "ADDRESS-COUNTRY",
)
_MOST_WORDS = 30


def read_header(file: str, text: str, first_line: int) -> Log:
    values: defaultdict[str, list[str]] = defaultdict(list)
    for written, value in _HEADER_LINE.findall("\n" + text):
        key = "-".join(latin(written).replace("_", " ").replace("-", " ").split())
        if value.strip() and not _QSO_TAG.match(key + ":"):
            values[key].append(one_line(value))

    def first(*keys: str) -> str:
        return next((values[key][0] for key in keys if key in values), "")

    def joined(*keys: str, by: str = " ") -> str:
        return by.join(line for key in keys for line in values.get(key, ()))

    return Log(
        file=file,
        format="cabrillo",
        source=text.encode(errors="replace"),
        first_line=first_line,
        header={key: "\n".join(lines) for key, lines in values.items()},
        call=header_call(first("CALLSIGN", "CALL-SIGN", "CALL")),
        contest=first("CONTEST"),
        category=read_category(
            joined("CATEGORY", "CATEGORY-OPERATOR"),
            mode=first("CATEGORY-MODE"),
            band=first("CATEGORY-BAND"),
            power=first("CATEGORY-POWER"),
            transmitter=first("CATEGORY-TRANSMITTER"),
        ),
        people=tuple(
            person
            for line in joined("OPERATORS", "OPERATOR", by="\n").splitlines()
            for person in read_operators(line)
        ),
        details={
            "name": surname_first(first("NAME")),
            "addressee": first("NAME"),
            "address": one_line(joined(*_ADDRESS_KEYS, by=", ")),
            "email": first("EMAIL", "E-MAIL"),
            "phone": first("PHONE", "X-PHONE"),
        },
        remarks=joined("SOAPBOX", by="\n"),
        location=first("LOCATION", "RDA", "SECTION"),
        locator=latin(first("GRID-LOCATOR")),
    )


def read_qsos(log: Log, exchange: Exchange | None, listener: bool) -> list[Qso]:
    """Nearly every line has one word per field and is read by table look-ups alone."""
    qsos = []
    call_at = 6 + (exchange.width if exchange else 0)
    plain_length = 2 * call_at - 5 if exchange else -1
    plain = exchange.plain if exchange else {}
    for number, line in enumerate(log.text.split("\n"), log.first_line):
        words = tuple(line.split(None, _MOST_WORDS))
        if len(words) == plain_length and words[0] == "QSO:":
            sent, received = plain[words[6:call_at]], plain[words[call_at + 1 :]]
            try:
                if sent and received:
                    minute = DAYS[words[3]] + TIMES[words[4]]
                    band, mode = BANDS[words[1]], MODES[words[2]]
                    own, call = CALLS[words[5]], CALLS[words[call_at]]
                    qsos.append(Qso(log, number, minute, band, mode, own, call, sent, received))
                    continue
            except UnreadableLineError:
                pass
        if tag := _QSO_TAG.match(line):
            fields = line[tag.end() :].split(None, _MOST_WORDS)
            try:
                qso = _read_line(log, number, fields, exchange, listener)
            except UnreadableLineError as error:
                qso = blank_qso(log, number, "unreadable", error.args[0])
            if tag[1]:
                qso.verdict = "excluded"
            qsos.append(qso)
    return qsos


def _read_line(
    log: Log, number: int, words: Sequence[str], exchange: Exchange | None, listener: bool
) -> Qso:
    if len(words) < 6:
        raise UnreadableLineError("short")
    band, mode = BANDS[words[0]], MODES[words[1]]
    minute = DAYS[words[2]] + TIMES[words[3]]
    own, *rest = words[4:]
    if listener and latin(own) == log.call:  # some listeners put their own call first
        own, *rest = rest
    if not any(map(str.isalpha, own)):
        raise UnreadableLineError("own-call")
    sent, call, received = exchange.split(rest, mode, listener) if exchange else split_unknown(rest)
    return Qso(log, number, minute, band, mode, CALLS[own], call, sent, received)
