"""A document as an XLSX workbook."""

import io
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from robot.reports.documents import Cell, Document, Part

_RULE = Side(style="thin", color="999999")
_BOX = Border(_RULE, _RULE, _RULE, _RULE)
_SHADE = PatternFill("solid", fgColor="E8EDF3")
_WRAP = Alignment(wrap_text=True, vertical="top")
_WIDEST = 60


def workbook(document: Document) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name in dict.fromkeys(part.sheet for part in document.parts) or [document.heading]:
        parts = [part for part in document.parts if part.sheet == name]
        _fill(book.create_sheet(name[:31]), document, parts)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(sheet: Worksheet, document: Document, parts: Sequence[Part]) -> None:
    row = 0

    def add(cells: Sequence[Cell], font: Font | None = None, boxed: bool = False) -> None:
        nonlocal row
        row += 1
        for column, value in enumerate(cells, 1):
            cell = sheet.cell(row, column)
            if isinstance(value, str):
                cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
                cell.data_type = "s"  # or a name that starts with = would be a formula
            else:
                cell.value = value
            if font:
                cell.font = font
            if boxed:
                cell.border, cell.alignment = _BOX, _WRAP
            if boxed and font:
                cell.fill = _SHADE

    add([document.heading], Font(bold=True, size=14))
    for line in document.lines:
        add([line])
    for part in parts:
        add([])
        add([part.title], Font(bold=True, size=12))
        add(part.columns, Font(bold=True), boxed=True)
        for cells in part.rows:
            add(cells, boxed=True)
    is_technical = any(part.technical for part in parts)
    has_a_technical_sheet = any(part.technical for part in document.parts)
    if is_technical or not has_a_technical_sheet:
        add([])
        for footnote in document.footnotes:
            add([footnote], Font(size=8))
    if not is_technical:
        for post, name in zip(document.signatures, document.signers, strict=True):
            add([])
            add([f"{post} ____________________ / {name or '____________________'} /"])
    _fit_to_page(sheet, parts)


def _fit_to_page(sheet: Worksheet, parts: Sequence[Part]) -> None:
    rows = [row for part in parts for row in (part.columns, *part.rows)]
    for number, column in enumerate(zip(*rows, strict=True), 1):
        longest = max(len(line) for cell in column for line in str(cell or "").split("\n"))
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 3, _WIDEST)
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
