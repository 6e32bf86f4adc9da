"""Finding logs in a text, whatever their format."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from robot.logs import edi
from robot.logs.adif import reader as adif
from robot.logs.adif.records import ends_in_a_field, start_of_adif
from robot.logs.cabrillo import header as cabrillo_header
from robot.logs.cabrillo import lines as cabrillo
from robot.logs.exchange import Exchange
from robot.logs.model import Format, Log, Qso, Quoted

# `(?!QSO:)` only lets the search skip the bulk of a log quickly.
_START = re.compile(r"\n(?!QSO:)[^\S\n]*(?:(START[- _]OF[- _]L[OО]G)|\[REG[1I]TEST)", re.IGNORECASE)
_END = re.compile(r"\n(?!QSO:)[^\S\n]*(?:END[- _]OF[- _]LOG|\[END)[^\n]*", re.IGNORECASE)
_END_ANYWHERE = re.compile(r"END.?OF.?L[OО0]G|\[END", re.IGNORECASE)
_CALL = re.compile(r"\n[^\S\n]*(?:CALLSIGN ?:|PCall ?[=:])", re.IGNORECASE)
_TAGGED = re.compile(r"\n[^\S\n]*QSO[^\S\n]*:[^\S\n]*\d", re.IGNORECASE)
_QSO = re.compile(
    r"\n[^\S\n]*(?:QSO[^\S\n]*:[^\S\n]*\d|\d{6,8};\d{4};"
    r"|(?:\S{1,8} +){0,2}\d[\d.]{0,8}[^\S\n]+[A-Z]{2,4}[^\S\n]+\d+[-.]\d+[-.]\d+[^\S\n]+\d)",
    re.IGNORECASE,
)
_EDI_LINE = re.compile(r"\n[^\S\n]*(?:PCall ?[=:]|\[QSORecords)", re.IGNORECASE)
_HEADER_READERS = {
    "cabrillo": cabrillo_header.read_header,
    "edi": edi.read_header,
    "adif": adif.read_header,
}


class Span(NamedTuple):
    """Where a log stands in a text."""

    format: Format
    start: int
    end: int
    first_line: int


def without_logs(text: str) -> str:
    pieces, position = [], 0
    for _, start, end, _ in spans_in(text):
        pieces.append(text[position:start])
        position = end
    return "".join([*pieces, text[position:]])


def read_log(file: str, format_: Format, text: str, first_line: int = 1) -> Log:
    return _HEADER_READERS[format_](file, text, first_line)


def read_qsos(
    log: Log, exchange: Exchange | None = None, listener: bool = False, *, fm_apart: bool = False
) -> list[Qso]:
    """A log's QSO lines, as new objects. Without an exchange they are read as well as can be."""
    if log.format == "cabrillo":
        qsos = cabrillo.read_qsos(log, exchange, listener)
    elif log.format == "edi":
        qsos = edi.read_qsos(log, exchange)
    else:
        qsos = adif.read_qsos(log, exchange)
    if not fm_apart:
        for qso in qsos:
            if qso.mode == "FM":
                qso.mode = "PH"
    return qsos


def stray_lines(log: Log, qsos: Sequence[Qso]) -> Iterator[int]:
    """The lines that are neither header nor QSO. Those around a pasted log are the letter's."""
    if log.format == "adif" or not qsos:
        return
    taken = {qso.line for qso in qsos}
    taken |= {qso.line + 1 for qso in qsos if isinstance(qso, Quoted) and qso.lines > 1}
    text = "\n" + log.text
    lines = text.split("\n")[1:]
    first = log.first_line if _START.match(text) and log.format == "cabrillo" else min(taken)
    last = log.first_line + len(lines) - 1 if _END.search(text) else max(taken)
    for number in range(first, last + 1):
        line = lines[number - log.first_line]
        if not (number in taken or cabrillo.is_understood(line) or _END.match("\n" + line)):
            yield number


def seems_cut_short(log: Log, qsos: Sequence[Qso]) -> bool:
    """Whether a file breaks off. Many EDI and ADIF files have no end mark, and are whole."""
    text = "\n" + log.text
    if log.format == "adif":
        return ends_in_a_field(text)
    if log.format == "edi" and len(qsos) < edi.records_declared(text):
        return True
    if not qsos or _END_ANYWHERE.search(text):
        return False
    has_a_start_mark = log.format == "cabrillo" and _START.match(text) is not None
    return has_a_start_mark or qsos[-1].verdict == "unreadable"


def spans_in(text: str) -> Iterator[Span]:
    text = "\n" + text  # so a match at a line's `\n` gives the line's offset in the original
    starts = _starts(text)
    line, counted = 1, 0
    for index, (format_, start) in enumerate(starts):
        end = starts[index + 1][1] if index + 1 < len(starts) else len(text)
        line, counted = line + text.count("\n", counted, start), start
        marks = list(_END.finditer(text, start, end))
        if format_ == "adif":
            end = (text + "\n").index("\n", text.rindex(">"))
        # QSOs typed in below the end mark still belong to the log.
        elif marks and not _QSO.search(text, marks[-1].end(), end):
            end = marks[-1].end()
        yield Span(format_, start, end, line)


def _starts(text: str) -> list[tuple[Format, int]]:
    marks = list(_START.finditer(text))
    if len(marks) == 1 and not marks[0].start():
        return [("cabrillo" if marks[0][1] else "edi", 0)]
    if not marks:
        if _EDI_LINE.search(text):
            return [("edi", 0)]
        if _TAGGED.search(text) or (_CALL.search(text) and _QSO.search(text)):
            return [("cabrillo", 0)]
        start = start_of_adif(text[1:])
        return [] if start is None else [("adif", start)]
    starts: list[tuple[Format, int]] = []
    edges = [0, *(mark.start() for mark in marks), len(text)]
    has_call = False
    for mark, before, end in zip(marks, edges, edges[2:], strict=False):
        format_: Format = "cabrillo" if mark[1] else "edi"
        names_a_call = _CALL.search(text, mark.start(), end) is not None
        # A start mark that stands twice in one log starts nothing.
        goes_on = starts and format_ == starts[-1][0] and not (has_call and names_a_call)
        if not goes_on or _END.search(text, before, mark.start()):
            starts.append((format_, mark.start()))
            has_call = False
        has_call |= names_a_call
    above = _CALL.search(text, 0, starts[0][1]) or _TAGGED.search(text, 0, starts[0][1])
    if above:  # a start mark that slipped down, or a log before it that has none
        first_format, first_start = starts[0]
        if above.re is _CALL and _CALL.search(text, first_start):
            starts.insert(0, (first_format, above.start()))
        else:
            starts[0] = (first_format, above.start())
    return starts
