"""A log with only its QSOs and what they are judged by. Each line keeps its number."""

import re
from collections.abc import Callable, Collection

from robot.logs.adif.places import RECEIVED, SENT
from robot.logs.adif.reader import marks_as_unclaimed
from robot.logs.adif.records import records_in
from robot.logs.cabrillo.tags import header_fields
from robot.logs.exchange import Exchange
from robot.logs.model import Log, Quoted
from robot.logs.reader import read_qsos

_IMPERSONAL_KEYS = re.compile(
    r"(?:START|END)-OF-LOG|CALLSIGN|CONTEST|CATEGORY[-A-Z]*|CLUB|LOCATION|RDA|SECTION"
    r"|GRID-LOCATOR|CLAIMED-SCORE|OFFTIME"
    r"|TNAME|TDATE|PCALL|PWWLO|PEXCH|PSECT|PBAND|PCLUB|SPOWE|CQSOS|CQSOP|CTOSC"
)
_ADIF_FIELDS = {
    *("CALL", "STATION_CALLSIGN", "OPERATOR", "CONTEST_ID", "FREQ", "BAND", "MODE", "SUBMODE"),
    *("QSO_DATE", "QSO_DATE_OFF", "TIME_ON", "TIME_OFF", "APP_N1MM_CLAIMEDQSO"),
}
_REMARKS = ("COMMENT", "NOTES")  # free text, in which some loggers put the exchange
_AN_EXCHANGE = re.compile(r"(?:[A-Z0-9/-]{1,6} ?){1,2}")
_A_DISTRICT_OR_LOCATOR = re.compile(r"\b[A-Za-z]{2}-?[0-9]{2}(?:[A-Za-z]{2})?\b")
_EDI_KEY = re.compile(r"\s*([A-Za-z]\w+)\s*[=:]")
_EDI_MARK = re.compile(r"(?i)\s*\[ ?(?:REG[1I]TEST;?\d?|Remarks|QSO ?Records;? ?\d*|END)")

Scrub = Callable[[str], str]


def bare_text(log: Log, exchange: Exchange | None, keys: Collection[str], scrub: Scrub) -> str:
    """`keys` are further header lines to keep. `scrub` clears what is kept of free text."""
    if log.format == "adif":
        return _bare_logbook(log, exchange, scrub)
    with_qsos = {
        qso.line + more
        for qso in read_qsos(log, exchange)
        for more in range(qso.lines if isinstance(qso, Quoted) else 1)
    }

    def is_kept(key: str) -> bool:
        return key in keys or bool(_IMPERSONAL_KEYS.fullmatch(key))

    bare_header = _bare_edi_line if log.format == "edi" else _bare_cabrillo_line
    lines = enumerate(log.text.split("\n"), log.first_line)
    return "\n".join(
        scrub(line if number in with_qsos else bare_header(line, is_kept)) for number, line in lines
    )


def _bare_cabrillo_line(line: str, is_kept: Callable[[str], bool]) -> str:
    return " ".join(f"{key}: {value}" for key, value in header_fields(line) if is_kept(key))


def _bare_edi_line(line: str, is_kept: Callable[[str], bool]) -> str:
    if mark := _EDI_MARK.match(line):
        return f"{mark[0]}]"
    key = _EDI_KEY.match(line)
    return line if key and is_kept(key[1].upper()) else ""


def _exchange_in(remark: str) -> str:
    return (
        remark
        if _AN_EXCHANGE.fullmatch(remark)
        else " ".join(_A_DISTRICT_OR_LOCATOR.findall(remark))
    )


def _is_exchange(name: str, value: str) -> bool:
    """`QTH` has an exchange in some logbooks, and a town in others."""
    return name == "QTH" and re.fullmatch(r"[A-Z0-9 -]{1,14}", value) is not None


def _bare_logbook(log: Log, exchange: Exchange | None, scrub: Scrub) -> str:
    kinds = {kind.base for field in (exchange.fields if exchange else ()) for kind in field.kinds}
    kept = set(_ADIF_FIELDS)
    for side in (SENT, RECEIVED):
        kept |= {side.report, side.number, *side.typed}
        kept |= {name for kind in kinds for name in side.by_kind.get(kind, ())}
    lines = [""] * (log.text.count("\n") + 1)
    for line, fields, again in records_in(log.text):
        if not any(map(str.isdigit, fields.get("OPERATOR", ""))):  # some put a name there
            fields.pop("OPERATOR", None)
        values = [
            (name, scrub(value))
            for name, value in [*fields.items(), *again.items()]
            if name in kept or marks_as_unclaimed(name, value) or _is_exchange(name, value)
        ]
        values += [
            (name, _exchange_in(scrub(fields[name])))
            for name in _REMARKS
            if name in fields and name not in dict(values)
        ]
        lines[line] += "".join(f"<{name}:{len(it)}>{it} " for name, it in values) + "<EOR>"
    return "\n".join(lines)
