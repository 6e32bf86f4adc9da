"""An ADIF logbook as a log."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from robot.logs.adif.places import RECEIVED, SENT, STATED, Fields, SideReader
from robot.logs.adif.records import Record, records_in
from robot.logs.category import read_category
from robot.logs.exchange import Exchange
from robot.logs.fields import CALLS, DAYS, FREQUENCIES, TIMES, header_call
from robot.logs.model import UNSTATED, Log, Qso, Quoted, UnreadableLineError, Values
from robot.radio.bands import BANDS, Band, Mode, OffBand, parse_band, parse_exact_mode

_QUOTED = (
    *("FREQ", "BAND", "MODE", "QSO_DATE", "TIME_ON", "RST_SENT", "STX", "STX_STRING", "CALL"),
    *("RST_RCVD", "SRX", "SRX_STRING", "APP_N1MM_EXCHANGE1", "GRIDSQUARE"),
)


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
    if log.own_exchange:
        for _, fields in records:
            fields[STATED] = log.own_exchange
    table = [fields for _, fields in records]
    readers = (
        ()
        if not exchange
        else (
            SideReader(exchange, SENT, table, log.sends_serials),
            SideReader(exchange, RECEIVED, table, True),
        )
    )
    qsos: list[Qso] = []
    for line, fields in records:
        quote = " ".join(fields[name] for name in _QUOTED if name in fields)
        qso = Quoted(log, log.first_line + line, 0, "", "", "", "", (), (), quote=quote)
        try:
            _read(qso, fields, exchange, readers)
        except UnreadableLineError as error:
            qso.verdict, qso.cause = "unreadable", error.cause
        if fields.get("APP_N1MM_CLAIMEDQSO") == "0":
            qso.verdict = "excluded"
        qsos.append(qso)
    return qsos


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
