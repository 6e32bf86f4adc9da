"""Finding logs in a text, whatever their format."""

import re
from collections.abc import Iterator

from robot.logs import cabrillo, edi
from robot.logs.exchange import Exchange
from robot.logs.model import Format, Log, Qso

# `(?!QSO:)` only lets the search skip the bulk of a log quickly.
_START = re.compile(r"\n(?!QSO:)[^\S\n]*(?:(START[- _]OF[- _]L[OО]G)|\[REG[1I]TEST)", re.IGNORECASE)
_END = re.compile(r"\n(?!QSO:)[^\S\n]*(?:END[- _]OF[- _]LOG|\[END)[^\n]*", re.IGNORECASE)
_CABRILLO_LINE = re.compile(r"\n[^\S\n]*QSO[^\S\n]*:[^\S\n]*\d", re.IGNORECASE)
_EDI_LINE = re.compile(r"\n[^\S\n]*(?:PCall ?=|\[QSORecords)", re.IGNORECASE)


def find_logs(file: str, text: str) -> Iterator[Log]:
    """Every log in a text. What stands before, between and after them is passed over."""
    for format_, start, end, first_line in _spans(text):
        yield read_log(file, format_, text[start:end], first_line)


def without_logs(text: str) -> str:
    pieces, position = [], 0
    for _, start, end, _ in _spans(text):
        pieces.append(text[position:start])
        position = end
    return "".join([*pieces, text[position:]])


def read_log(file: str, format_: Format, text: str, first_line: int = 1) -> Log:
    reader = edi.read_header if format_ == "edi" else cabrillo.read_header
    return reader(file, text, first_line)


def read_qsos(log: Log, exchange: Exchange | None = None, listener: bool = False) -> list[Qso]:
    """A log's QSO lines, as new objects. Without an exchange they are read as well as can be."""
    if log.format == "edi":
        return edi.read_qsos(log, exchange)
    return cabrillo.read_qsos(log, exchange, listener)


def _spans(text: str) -> Iterator[tuple[Format, int, int, int]]:
    """Format, start, end and first line number of each log."""
    text = "\n" + text  # so a match at a line's `\n` gives the line's offset in the original
    starts: list[tuple[Format, int]] = [
        ("cabrillo" if match[1] else "edi", match.start()) for match in _START.finditer(text)
    ]
    if not starts and _EDI_LINE.search(text):
        starts = [("edi", 0)]
    elif not starts and _CABRILLO_LINE.search(text):
        starts = [("cabrillo", 0)]
    line, counted = 1, 0
    for index, (format_, start) in enumerate(starts):
        end = starts[index + 1][1] if index + 1 < len(starts) else len(text)
        line, counted = line + text.count("\n", counted, start), start
        marks = list(_END.finditer(text, start, end))
        # QSOs typed in below the end mark still belong to the log.
        if marks and not _CABRILLO_LINE.search(text, marks[-1].end(), end):
            end = marks[-1].end()
        yield format_, start, end, line
