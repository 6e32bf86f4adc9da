"""Telling the lines of a Cabrillo log apart, however their tags were typed."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA

from robot.memo import Memo
from robot.radio.calls import latin

KEYS = (
    *("START-OF-LOG", "END-OF-LOG", "CALLSIGN", "CONTEST", "CATEGORY", "CATEGORY-OPERATOR"),
    *("CATEGORY-MODE", "CATEGORY-BAND", "CATEGORY-POWER", "CATEGORY-TRANSMITTER"),
    *("CATEGORY-ASSISTED", "CATEGORY-STATION", "CATEGORY-OVERLAY", "CATEGORY-TIME"),
    *("OPERATORS", "NAME", "EMAIL", "PHONE", "CLUB", "LOCATION", "GRID-LOCATOR", "SOAPBOX"),
    *("ADDRESS", "ADDRESS-CITY", "ADDRESS-STATE-PROVINCE", "ADDRESS-POSTALCODE"),
    *("ADDRESS-COUNTRY", "CLAIMED-SCORE", "CREATED-BY", "OFFTIME"),
)
_OTHER_NAMES = {
    latin(name): key
    for key, names in {
        "CALLSIGN": "CALL ПОЗЫВНОЙ",
        "CATEGORY": "ГРУППА ПОДГРУППА",
        "CATEGORY-MODE": "MODE",
        "CATEGORY-BAND": "BAND ДИАПАЗОН",
        "OPERATORS": "OPERATOR ОПЕРАТОР ОПЕРАТОРЫ",
        "COACH": "TRAINER ТРЕНЕР РУКОВОДИТЕЛЬ",
        "NAME": "ФИО",
        "ADDRESS": "АДРЕС",
        "PHONE": "X-PHONE ТЕЛЕФОН",
        "EMAIL": "E-MAIL",
    }.items()
    for name in names.split()
}
_ANY_KEY = "|".join(sorted(KEYS, key=len, reverse=True))
_HEADER = re.compile(
    rf"[>\s]*(?:([^\W\d][\w –-]{{1,29}}?) ?:|({_ANY_KEY})(?:[ ;=]|\s*$))", re.IGNORECASE
)
_NEXT_KEY = re.compile(rf"(?<![\w-])(?=(?:{_ANY_KEY}):)")
_NEXT_QSO = re.compile(r"(?<![XХ])(?<![XХ]-)(?=(?:[XХ]-?)?QS[OО0] ?: *\d)", re.IGNORECASE)
# A quotation mark, a row's number, the tag, and then the first field.
_TAG = re.compile(
    r"[>|\s]*+(?:№? ?\d{1,6}(?:[.):]\s*+(?=\D)|[.):]?\s++(?=\D{3}|\d{4}|\d+\.\d)(?!SSB|CW|PH)))?"
    r"((?:[XХ]-?)?QS[OО0]\s*+:|\D{0,12}(?:0\D{0,3}:\s*+)?)",
    re.IGNORECASE,
)
DATE = re.compile(r"\d{2}[-–—./]\d\d?[-–—./]\d|\d[./]\d\d[./]\d\d|\b20\d{6}\b")
_MAY_HOLD_A_QSO = re.compile(rf"[Qq][Ss]|{DATE.pattern}")
_NOT_QSOS = ("SOAPBOX", "OFFTIME", "QTC", "CREATED-BY")


class QsoText(NamedTuple):
    whole: str
    fields: str
    tag: Literal["qso", "excluded", "unclear"]


def header_fields(line: str) -> Iterator[tuple[str, str]]:
    """The keys and values in a line, which has several if lines ran together."""
    key, _, value = line.partition(":")
    if key in KEYS and ":" not in value:
        yield key, value.strip()
        return
    if not _HEADER.match(line):
        return
    for piece in _NEXT_KEY.split(_NEXT_QSO.split(line, 1)[0]):
        if (match := _HEADER.match(piece)) and _meaning(match[1] or "?") == "unclear":
            yield _KEY_OF[match[1] or match[2]], piece[match.end() :].strip()


def qso_texts(line: str) -> Iterator[QsoText]:
    """The QSOs in a line. One without a proper tag is known by its date and its length."""
    start, _, rest = line.partition(":")
    if start == "QSO" and ":" not in rest and "END-OF-LOG" not in rest:
        yield QsoText(line, rest, "qso")
        return
    if not _MAY_HOLD_A_QSO.search(line):
        return
    header = _HEADER.match(line)
    key = _KEY_OF[header[1] or header[2]] if header else ""
    is_header = key in KEYS or key in _NOT_QSOS or key.startswith("X-")
    for index, piece in enumerate(_pieces(line)):
        tag = _TAG.match(piece)
        assert tag
        fields, meaning = piece[tag.end() :].partition("END-OF-LOG")[0], _meaning(tag[1])
        is_tagged = re.fullmatch(r"(?:X-?)?QS[O0]\s*:?\s*", latin(tag[1])) is not None
        has_qso = DATE.search(fields) is not None and len(fields.replace(",", " ").split()) >= 6
        if index and key in _NOT_QSOS:
            if has_qso:
                yield QsoText(piece, fields, "unclear")
        elif (is_tagged and (has_qso or not index)) or (has_qso and (index or not is_header)):
            yield QsoText(piece, fields, meaning)


def _pieces(line: str) -> list[str]:
    first, *others = _NEXT_QSO.split(line)
    if others and not (DATE.search(first) or _HEADER.match(first)):  # only what precedes a tag
        first += others.pop(0)
    return [first, *others]


def _meaning(tag: str) -> Literal["qso", "excluded", "unclear"]:
    """What a line's tag says of its QSO.

    A line that is commented out, or oddly tagged, may or may not be meant to count.
    """
    letters = re.sub(r"[\s:;.,\"'«_=-]", "", latin(tag)).replace("0", "O")
    if letters in ("", "ЙЫЩ", "ЙЫЩЖ", "KCO") or (
        letters.isalpha() and letters[0] != "X" and OSA.distance(letters, "QSO") <= 1
    ):
        return "qso"
    is_excluded = letters.startswith("X") and OSA.distance(letters, "XQSO") <= 1
    return "excluded" if is_excluded and letters != "XSO" else "unclear"


def _key(written: str) -> str:
    """The header key that a word stands for.

    A long key that is one slip away from a known one is that one.
    """
    key = "-".join(re.split(r"[\s_–-]+", latin(written).strip()))
    if _OTHER_NAMES.get(bare := key.rstrip("-0123456789"), bare) == "OPERATORS":  # numbered
        key = bare
    if key in KEYS or key in _OTHER_NAMES:
        return _OTHER_NAMES.get(key, key)
    near = [known for known in KEYS if len(known) > 6 and OSA.distance(key, known) <= 1]
    return near[0] if len(near) == 1 else key


_KEY_OF = Memo(_key)
