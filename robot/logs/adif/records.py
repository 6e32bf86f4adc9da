"""ADIF's two syntaxes, to records. The libraries lose a field after a length given in bytes."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from robot.text import one_line

_TAG = re.compile(r"<(\w{1,60})(?::(\d{1,9})(?::\w?)?)?>")
_FIELD = re.compile(r"(?i)<(?:\w{1,60}:\d{1,9}(?::\w?)?|EOR)>")
_LONGEST_VALUE = 10_000
_SIGN = re.compile(r"(?i)<(?:eo[hr]|call:\d+(?::\w)?|adx)[>\s]")
_XML_TAG = re.compile(r"<(/?\w{1,60})([^<>]{0,300})>(?:<!\[CDATA\[([^\]]{0,300})|([^<]*))")
_XML_NAME = re.compile(r"""(?i)(?:PROGRAMID|FIELDNAME)=["'](\w+)""")
_THEN_A_TAG = re.compile(rf"\s*+(?:{_TAG.pattern}|\Z)")
_REST_OF_A_WORD = re.compile(r"(?<=\w)[\w/]*")


class Record(NamedTuple):
    line: int  # where it starts, counted from 0
    fields: dict[str, str]
    again: dict[str, str]  # the other value of a field that is given twice


def start_of_adif(text: str) -> int | None:
    """The start of the line in which the first tag stands; None if the text is not ADIF."""
    if not _SIGN.search(text):
        return None
    first = _TAG.search(text)
    return text.rfind("\n", 0, first.start()) + 1 if first else 0


def records_in(text: str) -> Iterator[Record]:
    fields: dict[str, str] = {}
    again: dict[str, str] = {}
    line = counted = 0
    tags = _xml_fields if re.search(r"(?i)<adx[>\s]", text[:2000]) else _fields
    for position, name, value in tags(text):
        if name in ("EOH", "/HEADER") and "CALL" not in fields:
            fields, again = {}, {}
        elif name in ("EOR", "/RECORD") or _starts_another(name, value, fields):
            yield from [Record(line, fields, again)] if fields else []
            fields, again = {}, {}
        if value and name[0] != "/":
            if not fields:
                line, counted = line + text.count("\n", counted, position), position
            if fields.setdefault(name, value) != value:
                again[name] = value
    if fields.keys() & {"CALL", "QSO_DATE"}:
        yield Record(line, fields, again)


def ends_in_a_field(text: str) -> bool:
    """Whether the text breaks off in a tag, or before a value has its length."""
    tail = text[text.rfind("<") :]
    if ">" not in tail:
        return True
    tag = _TAG.match(tail)
    return bool(tag and tag[2] and len(tail[tag.end() :].encode()) < int(tag[2]))


def _starts_another(name: str, value: str, fields: dict[str, str]) -> bool:
    """Whether a field starts a new record.

    Where an `<EOR>` is lost, a whole record's first field comes again.
    """
    is_whole = "CALL" in fields and "QSO_DATE" in fields and len(fields) > 4
    if not (is_whole and value and name in fields):
        return False
    return name == next(iter(fields)) or (name == "CALL" and fields[name] != value)


def _fields(text: str) -> Iterator[tuple[int, str, str]]:
    position = 0
    while tag := _TAG.search(text, position):
        position = _end_of_value(text, tag.end(), int(tag[2])) if tag[2] else tag.end()
        yield tag.start(), tag[1].upper(), one_line(text[tag.end() : position])


def _end_of_value(text: str, start: int, length: int) -> int:
    """Where a field's value ends.

    Some programs count bytes, some characters, and some are off by one.
    """
    end = start + min(length, _LONGEST_VALUE)
    if (swallowed := _FIELD.search(text, start, end + 80)) and swallowed.start() < end:
        end = swallowed.start()
    value = text[start:end]
    in_bytes = value if value.isascii() else value.encode()[:length].decode(errors="ignore")
    if _THEN_A_TAG.match(text, start + len(in_bytes)):
        return start + len(in_bytes)
    rest = _REST_OF_A_WORD.match(text, end)
    return rest.end() if rest and length else end


def _xml_fields(text: str) -> Iterator[tuple[int, str, str]]:
    """The fields of an ADX file. ADX is flat, and an XML parser would refuse a cut file whole."""
    for tag in _XML_TAG.finditer(text):
        name = tag[1].upper()
        if name == "APP":
            name = "_".join([name, *_XML_NAME.findall(tag[2])]).upper()
        yield tag.start(), name, one_line(tag[3] or html.unescape((tag[4] or "")[:2000]))
