"""A spreadsheet's cells as what the judge typed, before the spreadsheet improved on it."""

import contextlib
import re
from collections.abc import Collection
from datetime import date, datetime, time, timedelta

from robot.logs.fields import DAYS, MINUTES_A_DAY, TIMES, to_datetime
from robot.logs.model import UnreadableLineError
from robot.logs.typos import as_digits
from robot.text import one_line

_MONTHS = {
    stem: number
    for stems in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "янв фев мар апр май июн июл авг сен окт ноя дек",
    )
    for number, stem in enumerate(stems.split(), 1)
} | {"мая": 5}
_DAY_ZERO = date(1899, 12, 30)  # a cell that has lost its format shows the days since then
_BANDS_TAKEN_FOR_DATES = {
    "3.5": r"\d{4}-05-03|03\.(?:май|05\.\d{4})",
    "1.8": r"\d{4}-08-01|01\.(?:авг|08\.\d{4})",
}


def cell_text(value: object) -> str:
    match value:
        case None:
            return ""
        case datetime() if value.time() != time():
            return f"{value:%H:%M}" if value.year < 1905 else f"{value:%Y-%m-%d %H:%M}"
        case date():
            return f"{value:%Y-%m-%d}"
        case time():
            return f"{value:%H:%M}"
        case float() if value.is_integer():
            return str(int(value))
    return one_line(str(value))


def typed_days(text: str, days: Collection[date]) -> set[date]:
    """The days that a cell may mean. One without its year or month means one of `days`."""
    text = re.sub(r"[ t]\d\d:\d\d(:\d\d)?$| ?г\.?$", "", text.lower())
    if re.fullmatch(r"[3-5][0-9]{4}", text):
        return {_DAY_ZERO + timedelta(days=int(text))}
    name, numbers = re.search(r"[^\W\d]{3}", text), re.findall(r"[0-9]+", text)
    if name and name[0] in _MONTHS and numbers:
        numbers.insert(1, str(_MONTHS[name[0]]))
        text = ".".join(numbers)
    with contextlib.suppress(UnreadableLineError):
        return {to_datetime(DAYS[text.replace(" ", "")]).date()}
    written = tuple(int(number) % 100 for number in numbers if len(number) < 5)
    return {day for day in days if written in _spellings(day) and (numbers or not text)}


def _spellings(day: date) -> set[tuple[int, ...]]:
    """The texts that a cell may have been typed as.

    A spreadsheet takes 1.10 for a number, and drops its zero.
    """
    d, m, y = day.day, day.month, day.year % 100
    return {(), (d,), (d, m), (m, d), (d, m, y), (m, d, y), (y, m, d), (d, 1 if m == 10 else m)}


def typed_times(text: str, previous: int | None) -> set[int]:
    """The minutes of the day that a cell may mean. On paper the hour is often left out."""
    text = as_digits(
        text.rpartition(" ")[2] if re.match(r"\d{4}-", text) else text.replace(" ", "")
    )
    spellings, minutes = [text.zfill(4) if text.isdigit() else text], set()
    if re.fullmatch(r"0[.,][0-9]+", text):  # a share of the day
        minutes.add(round(float(text.replace(",", ".")) * MINUTES_A_DAY))
    if re.fullmatch(r"\d\d?[.,]\d", text):  # 18.10 as a number
        spellings = [text + "0"]
    elif re.fullmatch(r"\d\d?", text):
        spellings.append(f"{text}00")
        if previous is not None and int(text) < 60:  # the next time that the minute comes round
            minutes.add((previous + (int(text) - previous) % 60) % MINUTES_A_DAY)
    for spelling in spellings:
        with contextlib.suppress(UnreadableLineError):
            minutes.add(TIMES[spelling])
    return minutes


def typed_band(text: str) -> str:
    """The band that was typed into a cell. Russian Excel turns 3.5 into the third of May."""
    bands = (band for band, date_ in _BANDS_TAKEN_FOR_DATES.items() if re.fullmatch(date_, text))
    return next(bands, text)
