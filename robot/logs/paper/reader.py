"""The rows of a paper log as Cabrillo lines, which are then read like any others."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta, tzinfo

from robot.errors import RobotError
from robot.logs.fields import to_datetime, to_minute
from robot.logs.model import Log
from robot.logs.paper.cells import typed_band, typed_days, typed_times
from robot.logs.paper.columns import NEEDED, Columns, Row, columns_of, is_heading, two_rows_as_one
from robot.logs.paper.sheets import DITTO, Sheet, sheets_of
from robot.logs.reader import read_log
from robot.radio.bands import parse_band
from robot.radio.calls import calls_in

_DITTO = re.compile(rf"[-–— ]*(?:[{DITTO}\"„“”«»]+|''|//|,,)[-–— ]*|то ?же", re.IGNORECASE)
_WRITTEN_ONCE = ("date", "band", "mode")  # on paper, only when they change
_LINES_A_SHEET = 1000


@dataclass(frozen=True)
class Paper:
    """What is known of a paper log before its sheet is read."""

    call: str
    zone: tzinfo
    minutes: Collection[int]  # of the contest
    bands: Sequence[str]
    modes: Sequence[str]


def read_paper(file: str, data: bytes, paper: Paper, first_row: int = 1) -> Log:
    """Read typed sheets as a log.

    A QSO's line is its row, counted from `first_row`. A further sheet starts at the next thousand.
    """
    lines: list[str] = []
    pages = _pages_of(file, data, paper)
    for page in pages:
        offset = math.ceil(len(lines) / _LINES_A_SHEET) * _LINES_A_SHEET
        for row, line in page.lines():
            number = offset + row - first_row + 1
            lines += [*[""] * (number - 1 - len(lines)), line]
    is_a_listeners = "heard" in pages[-1].columns
    header = [f"CALLSIGN: {paper.call}", "CATEGORY-TRANSMITTER: SWL" if is_a_listeners else ""]
    return read_log(file, "cabrillo", "\n".join([*lines, *header, ""]))


def cells_in(file: str, data: bytes, paper: Paper) -> list[dict[str, str]]:
    """Each QSO's cells by what they hold, with what the paper leaves unsaid filled in."""
    return [cells for page in _pages_of(file, data, paper) for cells in page.filled_cells()]


def _pages_of(file: str, data: bytes, paper: Paper) -> list["_Page"]:
    sheets = sheets_of(file, data)
    headings = [_headings(sheet, paper.call) for sheet in sheets]
    best = max((columns for _, columns in headings), key=len, default={})
    columns = next((found for _, found in headings if found.keys() >= set(NEEDED)), None)
    if not columns:
        raise RobotError("paper-columns", file=file, missing=[n for n in NEEDED if n not in best])
    pages = []
    for sheet, (last_heading, own_columns) in zip(sheets, headings, strict=True):
        if own_columns.keys() >= set(NEEDED):
            columns = own_columns
            pages.append(_Page(paper, sheet, columns, last_heading))
        elif _has_qsos(sheet):  # a second page without headings
            pages.append(_Page(paper, sheet, columns, 0))
    return pages


def _headings(sheet: Sheet, own: str) -> tuple[int, Columns]:
    """The last row of the headings, and the columns."""
    best: tuple[int, Columns] = 0, {}
    rows = list(sheet.rows.items())
    for index, (number, row) in enumerate(rows[:100]):
        lower = sheet.rows.get(number + 1, [])
        if is_heading(lower) and sum(map(bool, row)) > 2:
            number, row = number + 1, two_rows_as_one(row, lower)
        below = [cells for after, cells in rows[index : index + 50] if after > number]
        columns = columns_of(row, [cells for cells in below if not is_heading(cells)], own)
        if columns.keys() >= set(NEEDED):
            return number, columns
        best = max(best, (number, columns), key=lambda heading: len(heading[1]))
    return best


def _has_qsos(sheet: Sheet) -> bool:
    return any(sum(map(bool, row)) > 3 and calls_in(" ".join(row)) for row in sheet.rows.values())


@dataclass
class _Page:
    paper: Paper
    sheet: Sheet
    columns: Columns
    last_heading: int
    _above: dict[int, str] = field(default_factory=dict)  # by column
    _previous: datetime | None = None

    def filled_cells(self) -> Iterator[dict[str, str]]:
        for _, _, cells in self._rows():
            if cells["call"] or cells["received"] or cells["time"]:
                yield cells | {"band": cells["band"] or self._only_band().strip("?")}

    def lines(self) -> Iterator[tuple[int, str]]:
        for number, row, cells in self._rows():
            if cells["call"] or cells["received"] or cells.get("heard"):
                yield number, self._qso_line(cells)
            elif cells["time"]:
                yield number, f"QSO: {' '.join(row)}"  # the log reader names what is missing
            elif calls_in(" ".join(row)):
                yield number, " ".join(row)

    def _rows(self) -> Iterator[tuple[int, Row, dict[str, str]]]:
        for number, row in self.sheet.rows.items():
            is_repeated_heading = is_heading(row) and sum(map(bool, row)) > 2
            if number > self.last_heading and not is_repeated_heading:
                names = (*self.columns, *_WRITTEN_ONCE)
                yield number, row, {name: self._cell(row, name) for name in names}

    def _cell(self, row: Row, name: str) -> str:
        words = []
        for index in self.columns.get(name, ()):
            text = "".join(row[index : index + 1])
            if _DITTO.fullmatch(text) or (name in _WRITTEN_ONCE and not text.strip("-–—")):
                text = self._above.get(index, "")
            self._above[index] = text or self._above.get(index, "")
            words.append(text)
        return " ".join(words).strip()

    def _qso_line(self, cells: dict[str, str]) -> str:
        word = {name: "".join(text.split()).rstrip(".") for name, text in cells.items()}
        band = typed_band(word["band"]) or self._only_band()
        mode = word["mode"] or self._mode_of(cells["sent"] or cells["received"])
        return (
            f"QSO: {band} {mode} {self._when(cells['date'], cells['time'])} "
            f"{word.get('heard') or word.get('own') or self.paper.call} "
            f"{cells['sent']} {word['call'] or '?'} {cells['received']}"
        )

    def _only_band(self) -> str:
        """The band of a sheet that has no column for it.

        Without a column, a sheet may be named after its band.
        """
        bands = self.paper.bands
        named = map(parse_band, [self.sheet.title, *self.sheet.title.split()[:1]])
        return next(filter(None, named), bands[0] if len(bands) == 1 else "?")

    def _mode_of(self, exchange: str) -> str:
        """The regulations ask for no mode: the report has three digits in CW and two in phone."""
        if len(self.paper.modes) == 1:
            return self.paper.modes[0]
        if re.match(r"[1-5][1-9N][1-9N](?!\d)|[1-5][1-9]9\d\d", exchange.upper()):
            return "CW"
        return "PH" if re.match(r"[1-5][1-9]", exchange) else "?"

    def _when(self, day: str, clock: str) -> str:
        """A row's date and time.

        Of the moments that two cells may mean, the one in the contest, and in order.
        """
        paper, previous = self.paper, self._previous
        first, last = (
            to_datetime(edge(paper.minutes)).astimezone(paper.zone).date() for edge in (min, max)
        )
        days = typed_days(day, [first + timedelta(n) for n in range((last - first).days + 1)])
        times = typed_times(clock, previous.hour * 60 + previous.minute if previous else None)
        found = [
            datetime.combine(day, time(), paper.zone) + timedelta(minutes=minutes)
            for day in days
            for minutes in times
        ]
        found = [moment for moment in found if to_minute(moment) in paper.minutes] or found
        found = [moment for moment in found if previous and moment >= previous] or found
        if len(found) != 1:  # the log reader names what is wrong
            shown = f"{min(days)}" if len(days) == 1 else "".join(day.split()) or "?"
            return f"{shown} {''.join(clock.split())}?"
        self._previous = found[0]
        return f"{to_datetime(to_minute(found[0])):%Y-%m-%d %H%M}"
