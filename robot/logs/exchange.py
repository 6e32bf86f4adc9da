"""The exchange: which fields a contest has, and how they are read from words."""

import re
from collections.abc import Sequence
from functools import partial
from operator import getitem

from robot.logs.fields import CALLS
from robot.logs.model import UnreadableLineError, Values
from robot.memo import Memo
from robot.radio.calls import is_call, latin
from robot.radio.locators import is_locator

# What each kind of value looks like once it is normalised.
KINDS = {
    "rst": re.compile(r"[1-5][1-9][1-9ASM]?"),
    "serial": re.compile(r"[0-9]+"),
    "age": re.compile(r"[0-9]{1,2}"),
    "zone": re.compile(r"[1-9]|[1-8][0-9]|90"),
    "code": re.compile(r"[A-Z]{3}"),
    "district": re.compile(r"[A-Z]{2}[0-9]{2}"),
    "locator": re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}"),
    "word": re.compile(r"\S+"),
}
_CW_RST_GLUED = re.compile(r"([1-5](?:[1-9]{2}|NN)|[1-5][1-9](?=0))[-/]?(.+)")
_PHONE_RST_GLUED = re.compile(r"(599(?=\d{3}|\D)|[1-5][1-9])[-/]?(.{2,})")
_AGE_GLUED = re.compile(r"(\d\d)(\d{3,4})")
_SEPARATED = re.compile(r"(\d+)(?:[-/]|(?=[A-Z]))(.+)")
_GLUED_TO_CALL = re.compile(r"(\d{2,4}|[A-Z]{2}\d\d|[A-Z]{2,3}?)([A-Z]{1,2}\d[A-Z]{1,4}(?:/\w+)?)")
_IS_PLAIN_CALL = Memo[str, bool](lambda word: is_call(word) and not is_locator(word))

Sides = tuple[Values, str, Values]  # sent, the other call, received


class Exchange:
    """Each field is a set of kinds, for stations may send a district or a serial."""

    def __init__(self, fields: Sequence[Sequence[str]]) -> None:
        self.fields = tuple(frozenset(kinds) for kinds in fields)
        self.width = len(self.fields)
        self._values = [Memo(partial(_valid_value, kinds)) for kinds in self.fields]
        self.plain: Memo[tuple[str, ...], Values] = Memo(self.read_plain)

    def position(self, kind: str) -> int:
        return next(index for index, kinds in enumerate(self.fields) if kind in kinds)

    def read_plain(self, words: Sequence[str]) -> Values:
        """One side's values where each field is one valid word; else nothing."""
        values = tuple(map(getitem, self._values, words))
        is_plain = len(words) == self.width and "" not in values
        return values if is_plain and not self._may_be_a_spare_report(words[0]) else ()

    def split(self, words: Sequence[str], mode: str, listener: bool) -> Sides:
        """Read what follows the own call, however it is spaced."""
        words = [latin(word) for word in words]
        try:
            return self._split(words, mode, listener)
        except UnreadableLineError:
            if (unglued := _unglue_call(words)) == words:
                raise
        return self._split(unglued, mode, listener)

    def take(self, words: Sequence[str], mode: str) -> tuple[Values, list[str]]:
        """One side's values from the start of `words`, and the words left over."""
        if words and self._may_be_a_spare_report(words[0]):
            values, rest = self._take(words[1:], mode)
            if values and (len(words[-1]) > 1 or rest) and all(map(_is_value, values)):
                return values, rest
        return self._take(words, mode)

    def _may_be_a_spare_report(self, word: str) -> bool:
        """Loggers add an RST where the contest has none."""
        return word in ("59", "599") and "rst" not in self.fields[0]

    def _split(self, words: list[str], mode: str, listener: bool) -> Sides:
        sent, rest = self.take(words, mode)
        if not sent or any(map(_is_stray_call, sent)):
            raise UnreadableLineError("sent")
        if not rest:
            raise UnreadableLineError("call")
        call = CALLS[rest[0]]
        received, _ = self.take(rest[1:], mode)
        if not received and not listener:
            raise UnreadableLineError("received")
        return sent, call, received

    def _take(self, words: Sequence[str], mode: str) -> tuple[Values, list[str]]:
        rest = list(words)
        values = []
        for index, kinds in enumerate(self.fields):
            if not rest:
                return (), []
            word = rest.pop(0)
            if index + 1 < self.width and (glued := _glued(word, kinds, mode)):
                word = glued[1]
                rest.insert(0, glued[2])
            elif "district" in kinds and rest and _is_split_district(word, rest[0]):
                word += rest.pop(0)
            values.append(normalise(word, kinds))
        return tuple(values), rest


def normalise(word: str, kinds: frozenset[str]) -> str:
    """So that `008` equals `8`, and `NN-1` equals `NN01`."""
    if "rst" in kinds:
        return word.replace("N", "9") if re.fullmatch(r"[1-5][1-9N]N?", word) else word
    if number := re.fullmatch(r"([0-9]{1,9})/?", word):
        return str(int(number[1]))
    if "district" in kinds and (district := re.fullmatch(r"([A-Z]{2})-?0?([0-9]{1,2})", word)):
        return f"{district[1]}{int(district[2]):02}"
    return word


def split_unknown(words: Sequence[str]) -> Sides:
    """Without a contest: the other call is the call-like word nearest to the middle."""
    middle = len(words) // 2
    if middle and len(words) % 2 and _IS_PLAIN_CALL[words[middle]]:
        return tuple(words[:middle]), CALLS[words[middle]], tuple(words[middle + 1 :])
    words = _unglue_call([latin(word) for word in words])
    inner = range(1, len(words))
    spots = [i for i in inner if _IS_PLAIN_CALL[words[i]]]
    spots = spots or [i for i in inner if len(words[i]) > 2 and not words[i].isdigit()]
    if not spots:
        raise UnreadableLineError("call")
    spot = min(spots, key=lambda index: abs(index - (len(words) - 1) / 2))
    return tuple(words[:spot]), CALLS[words[spot]], tuple(words[spot + 1 :])


def _valid_value(kinds: frozenset[str], word: str) -> str:
    value = normalise(latin(word), kinds)
    return value if any(KINDS[kind].fullmatch(value) for kind in kinds) else ""


def _glued(word: str, kinds: frozenset[str], mode: str) -> re.Match[str] | None:
    if "rst" in kinds:
        pattern = _CW_RST_GLUED if mode == "CW" else _PHONE_RST_GLUED
        return pattern.fullmatch(word) if len(word) > 3 else None
    if "age" in kinds and (match := _AGE_GLUED.fullmatch(word)):
        return match
    match = _SEPARATED.fullmatch(word)
    return match if match and len(match[2]) > 1 and not is_call(word) else None


def _is_split_district(letters: str, digits: str) -> bool:
    return re.fullmatch(r"[A-Z]{2}-? [0-9]{2}", f"{letters} {digits}") is not None


def _is_value(value: str) -> bool:
    return not is_call(value)


def _is_stray_call(value: str) -> bool:
    """A call where the sent exchange should be means that a field is missing."""
    return is_call(value) and not re.fullmatch(r"[A-Z]{1,2}[0-9]{2}[A-Z]{1,2}", value)


def _unglue_call(words: list[str]) -> list[str]:
    """Loggers with fixed columns let a long exchange run into the call: `RROYO4BXX`."""
    for index, word in enumerate(words[:-1]):
        if not is_call(word) and (match := _GLUED_TO_CALL.fullmatch(word)):
            return [*words[:index], *match.groups(), *words[index + 1 :]]
    return words
