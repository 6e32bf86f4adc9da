"""The limits on one log's text, held before anything reads it."""

import re

from robot.logs.model import Format
from robot.unpacking.limits import LimitError, Limits

_LINE = re.compile(r"\n[^\S\n]*+\S")
_HEADER_LINE = re.compile(r"\n(?!(?i:X?-?QSO|QTC))[^\S\n]*+[^\W\d][\w -]{1,29}+[:=]")
_QSO_MARK = re.compile(r"(?i)QSO ?:|;\d{4};")
_RECORD = re.compile(r"(?i)<CALL[:>]")


def check_size(format_: Format, text: str, limits: Limits) -> None:
    """The counts are cheap and rough. What they let pass is counted again once it is read."""
    too_many_qsos = LimitError("limit-qso-lines", limit=limits.qso_lines)
    if format_ == "adif":
        if len(text) > limits.qso_lines and _count(_RECORD, text) > limits.qso_lines:
            raise too_many_qsos
        return
    lines = text.count("\n")
    if lines > limits.qso_lines or lines - text.count("\nQSO:") > limits.header_lines:
        header = _count(_HEADER_LINE, "\n" + text)
        if header > limits.header_lines:
            raise LimitError("limit-header-lines", limit=limits.header_lines)
        if lines > limits.qso_lines and _count(_LINE, text) - header > limits.qso_lines + 3:
            raise too_many_qsos
    if _has_a_line_longer_than(limits.line_length, text):
        # Lines that ran together are measured one by one.
        if _count(_QSO_MARK, text) > limits.qso_lines:
            raise too_many_qsos
        pieces = (piece for line in text.split("\n") for piece in _QSO_MARK.split(line))
        if max(map(len, pieces)) > limits.line_length:
            raise LimitError("limit-line-length", limit=limits.line_length)


def _has_a_line_longer_than(length: int, text: str) -> bool:
    start = 0
    while len(text) - start > length:
        if (end := text.rfind("\n", start, start + length + 1)) < 0:
            return True
        start = end + 1
    return False


def _count(pattern: re.Pattern[str], text: str) -> int:
    return sum(1 for _ in pattern.finditer(text))
