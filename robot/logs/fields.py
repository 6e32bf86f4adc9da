"""Dates, times, bands, modes and calls in a QSO line. Each table raises if it cannot read one."""

import re
import sys
from datetime import UTC, date, datetime, timedelta

from robot.logs.model import UnreadableLineError
from robot.logs.typos import as_digits, only_reading, without_signs
from robot.memo import Memo
from robot.radio.bands import Band, Mode, OffBand, parse_band, parse_exact_mode, parse_khz
from robot.radio.calls import is_call, is_usual_call, latin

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
    text = as_digits(text)
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
    elif match := _DAY_FIRST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        reads_both_ways = day <= 12 and day != month
        if month > 12:
            day, month = month, day
        elif (match[2] == "/" and reads_both_ways) or (match[2] == "-" and year < 100):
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
    match = _TIME.fullmatch(as_digits(text))
    if not match or int(match[1]) > 23 or int(match[2]) > 59:
        raise UnreadableLineError("time")
    return int(match[1]) * 60 + int(match[2])


def _frequency(text: str) -> tuple[Band | OffBand, int]:
    """Read a frequency as its band and kilohertz.

    A frequency outside every band stands for itself, and is judged as a wrong band.
    """
    text = as_digits(text)
    if band := parse_band(text):
        return band, parse_khz(text)
    if re.fullmatch(r"[0-9][0-9.,]{0,11}", text):
        return OffBand(text), 0
    raise UnreadableLineError("frequency")


def _mode(text: str) -> Mode:
    if mode := parse_exact_mode(text) or parse_exact_mode(without_signs(text)):
        return mode
    raise UnreadableLineError("mode")


def _call(text: str) -> str:
    """Read the other station's call, leniently: a miscopied call is still a call."""
    call = "".join(filter(str.isprintable, latin(text.strip())))
    if not (2 <= len(call) <= 20 and any(map(str.isalpha, call))):
        raise UnreadableLineError("call")
    return call if is_usual_call(call) else _mended(text) or call


def _mended(text: str) -> str:
    return only_reading("".join(text.split()), lambda call: call if is_usual_call(call) else "")


def _usual_call(text: str) -> str:
    if is_usual_call(call := latin(text)) and not is_in_russian(text):
        return sys.intern(call)  # as the header's is: they are compared millions of times
    raise UnreadableLineError("call")


def is_in_russian(word: str) -> bool:
    """Whether a call is all in Russian letters, so that `РА3АА` may be PA3AA or RA3AA."""
    word = word.upper()
    return bool(re.fullmatch(r"[А-Я0-9/]*[ВНРСУХ][А-Я0-9/]*", word)) and is_usual_call(latin(word))


DAYS = Memo(_day)
TIMES = Memo(_time)
FREQUENCIES = Memo(_frequency)
MODES = Memo(_mode)
CALLS = Memo(_call)
USUAL_CALLS = Memo(_usual_call)


def header_call(text: str) -> str:
    """The call that a header states; empty if it states none."""
    words = text.split()
    if len(words) == 2 and not is_usual_call(latin(words[0])) and (joined := _mended(text)):
        return joined
    match = re.match(r"\W{0,3}([^\W_][\w/-]{2,19})(?!\w)", latin(text.strip()))
    if not match or not re.search("[A-Z]", match[1]) or not re.search("[A-Za-z0-9]", text):
        return ""
    call = match[1] if is_call(match[1]) else _mended(match[1]) or match[1]
    return sys.intern(call) if call.isascii() else ""
