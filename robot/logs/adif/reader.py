"""An ADIF logbook as a log."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import starmap

from robot.logs.adif.places import RECEIVED, REMARKS, SENT, STATED, Fields, SideReader
from robot.logs.adif.records import Record, records_in
from robot.logs.category import read_category
from robot.logs.exchange import Exchange
from robot.logs.fields import CALLS, DAYS, FREQUENCIES, TIMES, header_call
from robot.logs.kinds import MENDED
from robot.logs.model import UNSTATED, Log, Qso, Quoted, UnreadableLineError, Values
from robot.radio.bands import BANDS, Band, Mode, OffBand, parse_band, parse_exact_mode
from robot.radio.calls import base_call, is_call

_QUOTED = (
    *("FREQ", "BAND", "MODE", "QSO_DATE", "TIME_ON", "RST_SENT", "STX", "STX_STRING", "CALL"),
    *("RST_RCVD", "SRX", "SRX_STRING", "APP_N1MM_EXCHANGE1", "GRIDSQUARE"),
)
_OPENING = ("FREQ", "BAND", "MODE", "QSO_DATE", "TIME_ON", "TIME_OFF", "CALL", "STATION_CALLSIGN")
_OWN_PLACES = tuple(place for places in SENT.by_kind.values() for place in places)


def read_header(file: str, text: str, first_line: int) -> Log:
    """Read a logbook as a log.

    A logbook has no category and no details. Its call is that of its records.
    """
    contest = re.search(r"(?i)<CONTEST_ID[:\d]*>([\w -]{1,40})", text)
    call = re.search(r"(?i)<STATION_CALLSIGN[:\d]*>([\w/-]+)", text)
    call = call or re.search(r"(?i)<OPERATOR[:\d]*>([\w/-]*\d[\w/-]*)", text)
    return Log(
        file=file,
        format="adif",
        body=text.encode(errors="replace"),
        first_line=first_line,
        header={},
        call=header_call(call[1]) if call else "",
        contest=contest[1].strip() if contest else "",
        category=read_category(""),
        people=(),
        details={"email": ""},
        remarks="",
    )


def read_qsos(log: Log, exchange: Exchange | None) -> list[Qso]:
    """A logbook's QSOs: those of the log's period, if it has been given one."""
    records = [record for record in records_in(log.text) if _is_within(record, log.period)]
    in_two_minds = [_settle_repeats(record, exchange) for record in records]
    table = [record.fields for record in records]
    if log.own_exchange:
        for fields in table:
            fields[STATED] = log.own_exchange
    readers = (
        ()
        if not exchange
        else (
            SideReader(exchange, SENT, table, log.sends_serials),
            SideReader(exchange, RECEIVED, table, True),
        )
    )
    qsos: list[Qso] = []
    for (line, fields, _), is_in_two_minds in zip(records, in_two_minds, strict=True):
        quote = " ".join(fields[name] for name in _QUOTED if name in fields)
        qso = Quoted(log, log.first_line + line, 0, "", "", "", "", (), (), quote=quote)
        try:
            _read(qso, fields, exchange, readers)
            if is_in_two_minds or any(reader.is_in_two_minds(fields) for reader in readers):
                qso.cause = "two-values"
        except UnreadableLineError as error:
            qso.verdict, qso.cause = "unreadable", error.cause
        if _is_unclaimed(fields):
            qso.verdict = "excluded"
        qsos.append(qso)
    return qsos


def operators_of(log: Log) -> list[str]:
    """The calls of those who made the QSOs of the log's period under the station's call."""
    calls = (
        base_call(header_call(record.fields.get("OPERATOR", "")))
        for record in records_in(log.text)
        if _is_within(record, log.period)
        and header_call(record.fields.get("STATION_CALLSIGN", "")) == log.call
    )
    return list(dict.fromkeys(filter(is_call, calls)))


def _settle_repeats(record: Record, exchange: Exchange | None) -> bool:
    """Of a field that is given twice, keep the value that fits. True if that leaves a doubt."""
    is_in_doubt = False
    for name in record.again.keys() & {*_OPENING, *_QUOTED, *_OWN_PLACES, *REMARKS}:
        first, second = (_fits(each[name], exchange) for each in (record.fields, record.again))
        if name in _OPENING or (first and second):
            is_in_doubt = True
        elif second:
            record.fields[name] = record.again[name]
    return is_in_doubt


def _fits(text: str, exchange: Exchange | None) -> bool:
    fields = exchange.fields if exchange else ()
    words = text.split()
    is_glued = bool(exchange and len(words) == 1 and text.isdecimal())
    return is_glued or (
        len(words) <= len(fields)
        and all(any(field.read[word].cost <= MENDED for field in fields) for word in words)
    )


def marks_as_unclaimed(name: str, value: str) -> bool:
    """Each logger has a field of its own for a QSO that is not claimed."""
    if name.endswith("_CLAIMEDQSO"):
        return value.upper() in ("0", "N", "NO", "FALSE")
    return name.endswith(("_XQSO", "_X_QSO")) and value.upper() in ("1", "Y", "YES", "TRUE")


def _is_unclaimed(fields: Fields) -> bool:
    return any(starmap(marks_as_unclaimed, fields.items()))


def commonest_call(qsos: Iterable[Qso]) -> str:
    calls = Counter(qso.own for qso in qsos if qso.own)
    return calls.most_common(1)[0][0] if calls else ""


def _read(
    qso: Qso, fields: Fields, exchange: Exchange | None, readers: Sequence[SideReader]
) -> None:
    minute, (band, khz), mode = _minute(fields), _frequency(fields), _mode(fields)
    call = CALLS[fields.get("CALL", "")]
    if exchange:
        sent, received = (reader.read(fields, mode) for reader in readers)
        if UNSTATED in received:
            raise UnreadableLineError("received")
        if _lacks_what_no_reply_can_give(sent, exchange):
            raise UnreadableLineError("sent")
        qso.sent, qso.received = sent, received
    operator = fields.get("OPERATOR", "")
    if not any(map(str.isdigit, operator)):  # some put a name there
        operator = ""
    own = header_call(fields.get("STATION_CALLSIGN") or operator)
    qso.minute, qso.band, qso.khz, qso.mode = minute, band, khz, mode
    qso.own, qso.call = own or qso.log.call, call
    if parse_band(fields.get("BAND", "")) not in (None, band):
        qso.cause = "two-bands"


def _lacks_what_no_reply_can_give(sent: Values, exchange: Exchange) -> bool:
    return any(
        value == UNSTATED and all(kind.base in ("rst", "serial") for kind in field.kinds)
        for value, field in zip(sent, exchange.fields, strict=True)
    )


def _is_within(record: Record, period: range | None) -> bool:
    try:
        return period is None or _minute(record.fields) in period
    except UnreadableLineError:  # it may be of the contest, so it is kept and named
        return True


def _minute(fields: Fields) -> int:
    day = fields.get("QSO_DATE") or fields.get("QSO_DATE_OFF", "")
    return DAYS[day] + TIMES[fields.get("TIME_ON") or fields.get("TIME_OFF", "")]


def _frequency(fields: Fields) -> tuple[Band | OffBand, int]:
    """A record's band and frequency. `FREQ` is in megahertz, though some write kilohertz."""
    written = fields.get("FREQ", "")
    for text in (f"{written}MHz", f"{written}kHz"):
        if written and parse_band(text) in BANDS:
            return FREQUENCIES[text]
    if band := parse_band(fields.get("BAND", "")):
        return band, 0
    if not (written or "BAND" in fields):
        raise UnreadableLineError("frequency")
    return OffBand(written or fields["BAND"]), 0


def _mode(fields: Fields) -> Mode:
    """A record's mode. ADIF names a hundred modes, and all that we do not know are digital."""
    written = fields.get("MODE", "")
    if not re.fullmatch(r"[A-Za-z][\w -]+", written):
        raise UnreadableLineError("mode")
    return parse_exact_mode(written) or "DG"
