"""A spreadsheet's cells as what the judge typed, before the spreadsheet improved on it."""

import re
from datetime import date, datetime, time, timedelta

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


def typed_date(text: str) -> str:
    text = re.sub(r"[ t]00:00(:00)?$| ?г\.?$", "", text.lower())
    if re.fullmatch(r"[3-5][0-9]{4}", text):
        return (_DAY_ZERO + timedelta(days=int(text))).isoformat()
    name, numbers = re.search(r"[^\W\d]{3}", text), re.findall(r"[0-9]+", text)
    if name and name[0] in _MONTHS and len(numbers) == 2:
        return f"{numbers[0]}.{_MONTHS[name[0]]}.{numbers[1]}"
    return text.replace(" ", "")


def typed_time(text: str) -> str:
    if re.fullmatch(r"0[.,][0-9]{3,}", text):  # a share of the day
        hours, minutes = divmod(round(float(text.replace(",", ".")) * 24 * 60), 60)
        return f"{hours:02}{minutes:02}"
    return text.zfill(4) if text.isdigit() else text


def typed_band(text: str) -> str:
    """Russian Excel turns 3.5 into the third of May."""
    bands = (band for band, date_ in _BANDS_TAKEN_FOR_DATES.items() if re.fullmatch(date_, text))
    return next(bands, text)
