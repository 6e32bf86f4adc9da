"""An empty sheet to type a paper log into."""

import io

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from robot.reports.words import Words
from robot.rules.contest import Contest


def blank_sheet(contest: Contest, listener: bool, words: Words) -> bytes:
    """An XLSX sheet. Its columns are text, or 3.5 would become a date and 001 would become 1."""
    book = Workbook()
    sheet = book.worksheets[0]
    for line in words.say_each("blank-notes", contest=contest):
        sheet.append([line])
        sheet.cell(sheet.max_row, 1).data_type = "s"
    sheet.append(words.say_each("blank-columns", listener=listener))
    for cell in sheet[sheet.max_row]:
        cell.font = Font(bold=True)
        column = sheet.column_dimensions[get_column_letter(cell.column or 1)]
        column.width, column.number_format = 16, "@"
    sheet.freeze_panes = f"A{sheet.max_row + 1}"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
