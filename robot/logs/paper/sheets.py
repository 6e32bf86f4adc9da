"""A CSV or XLSX file as sheets of rows."""

import csv
import io
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass

from robot.errors import RobotError
from robot.logs.paper.cells import cell_text
from robot.logs.paper.columns import Row, meanings_in
from robot.text import decode

DITTO = "〃"
_MOST_COLUMNS = 100


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: dict[int, Row]  # by number, without the empty ones


def _headings_of_a_log(row: Row) -> int:
    return len(set(meanings_in(row)))


def sheets_of(
    file: str, data: bytes, headings_in: Callable[[Row], int] = _headings_of_a_log
) -> list[Sheet]:
    """A CSV file is split by the sign that gives a row with the most known headings."""
    return (
        _workbook(file, data) if data.startswith(b"PK") else [_csv(file, decode(data), headings_in)]
    )


def _csv(file: str, text: str, headings_in: Callable[[Row], int]) -> Sheet:
    def split_by(delimiter: str) -> dict[int, Row]:
        # A ditto mark is a lone quote, which would swallow the rows below it.
        edge = re.escape(delimiter)
        marked = re.sub(rf'(?m)(?:^|(?<={edge})) ?" ?(?={edge}|$)', DITTO, text)
        reader = csv.reader(io.StringIO(marked), delimiter=delimiter, skipinitialspace=True)
        rows = enumerate(([cell_text(cell) for cell in row] for row in reader), 1)
        return {number: row for number, row in rows if any(row)}

    def headings(rows: dict[int, Row]) -> int:
        return max(map(headings_in, list(rows.values())[:50]), default=0)

    try:
        return Sheet("", max(map(split_by, ";,\t|"), key=headings))
    except csv.Error:
        raise RobotError("paper-unreadable", file=file) from None


def _workbook(file: str, data: bytes) -> list[Sheet]:
    """Read as a stream: a coloured cell far off would else make every cell up to it."""
    import openpyxl

    sheets = []
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, read_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = {
                    number: [cell_text(value) for value in row[:_MOST_COLUMNS]]
                    for number, row in enumerate(sheet.iter_rows(values_only=True), 1)
                    if row
                }
                sheets.append(Sheet(sheet.title, {n: row for n, row in rows.items() if any(row)}))
    except Exception:  # openpyxl raises whatever its zip and XML readers do
        raise RobotError("paper-unreadable", file=file) from None
    return sheets
