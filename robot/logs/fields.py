"""Dates, times, bands, modes and calls in a QSO line. Each table raises if it cannot read one."""

import re
from datetime import UTC, date, datetime, timedelta

from robot.logs.model import UnreadableLineError
from robot.memo import Memo
from robot.radio.bands import Band, Mode, OffBand, parse_band, parse_mode
from robot.radio.calls import latin

MINUTES_A_DAY = 24 * 60
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_YEAR_FIRST = re.compile(r"(\d{4})[-./](\d\d?)[-./](\d\d?)|(\d{4}|\d\d)(\d\d)(\d\d)", re.ASCII)
_DAY_FIRST = re.compile(r"(\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_TIME = re.compile(r"(\d\d?)[:.,-]?(\d\d)(?::?[0-5]\d)?(?:Z|UTC)?", re.ASCII | re.IGNORECASE)


def to_minute(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(minutes=1)


def to_datetime(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=minute)


def _day(text: str) -> int:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
    elif match := _DAY_FIRST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if match[2] == "/" and month > 12:
            day, month = month, day
        elif (match[2] == "/" and month != day <= 12) or (match[2] == "-" and year < 100):
            raise UnreadableLineError("ambiguous-date")
    else:
        raise UnreadableLineError("date")
    if year < 100:
        year += 1900 if year >= 70 else 2000
    if not 1900 < year < 2200:
        raise UnreadableLineError("date")
    try:
        return (date(year, month, day) - _EPOCH.date()).days * MINUTES_A_DAY
    except ValueError:
        raise UnreadableLineError("date") from None


def _time(text: str) -> int:
    match = _TIME.fullmatch(text)
    if not match or int(match[1]) > 23 or int(match[2]) > 59:
        raise UnreadableLineError("time")
    return int(match[1]) * 60 + int(match[2])


def _band(text: str) -> Band | OffBand:
    """A frequency outside every band stands for itself, and is judged as a wrong band."""
    if band := parse_band(text):
        return band
    if re.fullmatch(r"[0-9][0-9.,]{0,11}", text):
        return OffBand(text)
    raise UnreadableLineError("frequency")


def _mode(text: str) -> Mode:
    if mode := parse_mode(text):
        return mode
    raise UnreadableLineError("mode")


def _call(text: str) -> str:
    """Lenient, for a miscopied call is still a call."""
    call = latin(text.strip())
    if 2 <= len(call) <= 20 and any(map(str.isalpha, call)):
        return call
    raise UnreadableLineError("call")


DAYS = Memo(_day)
TIMES = Memo(_time)
BANDS = Memo(_band)
MODES = Memo(_mode)
CALLS = Memo(_call)


def header_call(text: str) -> str:
    """The call that a header states; empty if it states none."""
    match = re.match(r"[<\"']?([A-Z0-9][A-Z0-9/-]{2,19})(?![^\W_])", latin(text.strip()))
    return match[1] if match and re.search("[A-Z]", match[1]) else ""
