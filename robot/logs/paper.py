"""A paper log that a judge typed into a spreadsheet."""

import csv
import io
import re
import warnings
from collections.abc import Sequence
from datetime import tzinfo

from robot.errors import RobotError
from robot.logs.cells import cell_text, typed_band, typed_date, typed_time
from robot.logs.fields import DAYS, TIMES, to_datetime, to_minute
from robot.logs.model import Log, UnreadableLineError
from robot.logs.reader import read_log
from robot.text import decode

_HEADINGS = {
    "date": r"дата|date",
    "time": r"время|time|utc|мск|msk",
    "band": r"диап|частот|band|freq",
    "mode": r"вид|режим|модул|mode",
    "sent": r"перед|отправл|sent",
    "received": r"прин|получ|rec|rcv",
    "call": r"позывн|корресп|call",
}
_DITTO = {"", '"', "-//-", "-", "—"}

Row = list[str]


def read_paper(file: str, data: bytes, call: str, zone: tzinfo) -> Log:
    """The sheet as a Cabrillo log in UTC, in which each QSO's line number is its row number."""
    rows = _workbook_rows(file, data) if data.startswith(b"PK") else _csv_rows(file, data)
    heading_row, columns = _find_headings(file, rows)
    lines = [""] * (heading_row + 1)
    above: dict[str, str] = {}
    for row in rows[heading_row + 1 :]:
        cells = {
            name: " ".join(row[index] for index in indexes if index < len(row)).strip()
            for name, indexes in columns.items()
        }
        if not (cells["call"] or cells["received"]) or _columns(row).keys() == columns.keys():
            lines.append("")
            continue
        for name in ("date", "band", "mode"):  # on paper these are written only when they change
            if cells[name] in _DITTO:
                cells[name] = above.get(name, "")
        above = cells
        lines.append(_qso_line(cells, call, zone))
    return read_log(file, "cabrillo", "\n".join([*lines, f"CALLSIGN: {call}", ""]))


def _qso_line(cells: dict[str, str], call: str, zone: tzinfo) -> str:
    word = {name: "".join(value.split()).rstrip(".") or "?" for name, value in cells.items()}
    day, clock = typed_date(cells["date"]) or "?", typed_time(word["time"])
    try:
        local = to_datetime(DAYS[day] + TIMES[clock]).replace(tzinfo=zone)
        when = f"{to_datetime(to_minute(local)):%Y-%m-%d %H%M}"
    except UnreadableLineError:
        when = f"{day} {clock}"  # the log reader will name what is wrong
    return (
        f"QSO: {typed_band(word['band'])} {word['mode']} {when} {call} "
        f"{cells['sent']} {word['call']} {cells['received']}"
    )


def _columns(row: Sequence[str]) -> dict[str, list[int]]:
    """An exchange may take several columns: "RST sent", "number sent"."""
    columns: dict[str, list[int]] = {}
    for index, cell in enumerate(row):
        for name, heading in _HEADINGS.items():
            if re.search(heading, cell, re.IGNORECASE):
                if name in ("sent", "received") or name not in columns:
                    columns.setdefault(name, []).append(index)
                break
    return columns


def _find_headings(file: str, rows: Sequence[Row]) -> tuple[int, dict[str, list[int]]]:
    best: dict[str, list[int]] = {}
    for number, row in enumerate(rows):
        columns = _columns(row)
        if len(columns) == len(_HEADINGS):
            return number, columns
        best = max(best, columns, key=len)
    raise RobotError("paper-columns", file=file, missing=[n for n in _HEADINGS if n not in best])


def _csv_rows(file: str, data: bytes) -> list[Row]:
    text = decode(data)

    def split_by(delimiter: str) -> list[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        return [[cell_text(cell) for cell in row] for row in reader]

    try:
        tables = [split_by(delimiter) for delimiter in ";,\t|"]
    except csv.Error:
        raise RobotError("paper-unreadable", file=file) from None
    return max(tables, key=lambda rows: max((len(_columns(row)) for row in rows[:50]), default=0))


def _workbook_rows(file: str, data: bytes) -> list[Row]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
        sheets = [
            [[cell_text(value) for value in row] for row in sheet.iter_rows(values_only=True)]
            for sheet in book.worksheets
        ]
    except Exception:  # openpyxl raises whatever its zip and XML readers do
        raise RobotError("paper-unreadable", file=file) from None
    return max(sheets, key=lambda rows: max((len(_columns(row)) for row in rows), default=0))
