"""One side of an exchange: every way in which some words can be its fields."""

import re
from collections.abc import Iterator, Sequence
from operator import getitem
from typing import Literal, NamedTuple

from robot.logs.kinds import ABSENT, KINDS, MENDED, MISFIT, STRAINED, Field, Kind
from robot.logs.model import Values
from robot.memo import Memo
from robot.radio.bands import VOICE_MODES
from robot.radio.calls import is_usual_call, latin

# What is left over, or needed a strain. Loggers add the first four to every line.
Mark = Literal["report", "counter", "locator", "transmitter", "spare", "remark", "strained"]
Words = tuple[str, ...]

USUAL_REPORTS = ("59", "599")
_SWAPPED, _SPARE = 2, 4
_MOST_READINGS = 4
_MOST_SPARE_WORDS = 4
_REPORT = re.compile(r"[3-5][1-9]9?|5NN")
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2})?")


class Side(NamedTuple):
    cost: int
    values: Values
    marks: tuple[Mark, ...] = ()


class Exchange:
    def __init__(self, fields: Sequence[Sequence[Kind]]) -> None:
        self.fields = tuple(Field(kinds) for kinds in fields)
        self.width = len(self.fields)
        self.has_report = any("rst" in field for field in self.fields)
        self.plain: Memo[str, Values] = Memo(lambda text: self.read_plain(text.split()))
        self._exact = [field.exact for field in self.fields]
        self._sides = Memo(self._cheapest)

    def places_of(self, name: str) -> list[tuple[int, Kind]]:
        """The fields that may hold a kind of this name, or else one that is like it."""
        kinds = [(at, kind) for at, field in enumerate(self.fields) for kind in field.kinds]
        named = [(at, kind) for at, kind in kinds if kind.name == name]
        return named or [(at, kind) for at, kind in kinds if kind.base == name]

    def read_plain(self, words: Sequence[str]) -> Values:
        """One side's values where each field is one valid word; else nothing."""
        values = (*map(getitem, self._exact, words),)
        if "" in values or len(words) != self.width:
            return ()
        return values if self.has_report or words[0] not in USUAL_REPORTS else ()

    def read_plain_columns(self, columns: Sequence[Sequence[str]]) -> list[Values]:
        """`read_plain` for many lines, whose words come as one list for each field."""
        if len(columns) != self.width or not self.has_report:
            return list(map(self.read_plain, zip(*columns, strict=True)))
        fields = zip(self._exact, columns, strict=True)
        lines = zip(*(map(exact.__getitem__, words) for exact, words in fields), strict=True)
        return [() if "" in values else values for values in lines]

    def sides(self, words: Sequence[str], mode: str) -> Sequence[Side]:
        """The cheapest readings, best first. There is none if a field is missing."""
        most = self.width + _MOST_SPARE_WORDS
        kept = (*words[:most], "?") if len(words) > most else tuple(words)
        return self._sides[kept, 0, mode not in (*VOICE_MODES, "MIX")]

    def _cheapest(self, key: tuple[Words, int, bool]) -> list[Side]:
        words, at, telegraph = key
        if at == self.width:
            return [_left_over(words)]
        found = [
            Side(step.cost + then.cost, step.values + then.values, step.marks + then.marks)
            for step, rest in self._steps(words, at, telegraph)
            for then in self._sides[rest, at + len(step.values), telegraph]
        ]
        return sorted(set(found))[:_MOST_READINGS]

    def _steps(self, words: Words, at: int, telegraph: bool) -> Iterator[tuple[Side, Words]]:
        """Each thing that the first word may be, with the words that then remain."""
        field = self.fields[at]
        if field.optional:
            yield Side(0, (ABSENT,)), words
        if not words:
            return
        word, rest = words[0], words[1:]
        cost, value = field.read[word]
        may_be_spare_report = at == 0 and not self.has_report
        doubt = MISFIT if may_be_spare_report and word in USUAL_REPORTS else 0
        if cost == MISFIT and is_usual_call(value):
            doubt += STRAINED
        yield Side(cost + doubt, (value,), ("strained",) if cost == STRAINED else ()), rest
        if at + 1 < self.width:
            for head, tail in field.cuts(word, telegraph):
                yield Side(MENDED, (head,)), (tail, *rest)
        if not rest:
            return
        if cost > MENDED and not (word + rest[0]).isdigit():
            joined = field.read[word + rest[0]]
            if joined.cost <= MENDED:
                yield Side(MENDED + joined.cost, (joined.value,)), rest[1:]
        if at + 1 < self.width:
            swapped = field.exact[rest[0]], self.fields[at + 1].exact[word]
            if all(swapped):
                # Two plain numbers may as well have their space in the wrong place.
                is_a_guess = (word + rest[0]).isdigit() and word[0] != "0" and not self.has_report
                yield Side(_SWAPPED, swapped, ("strained",) if is_a_guess else ()), rest[1:]
        yield _spare(word, rest[0], may_be_spare_report), rest


def exchange_of(*fields: str) -> Exchange:
    """An exchange with one built-in kind in each field."""
    return Exchange([[KINDS[name]] for name in fields])


def _spare(word: str, following: str, may_be_report: bool) -> Side:
    if _is_filler(word) or (not word.strip("0") and following[0].isalpha()):
        return Side(MENDED, ())
    if may_be_report and _REPORT.fullmatch(word):
        return Side(1 if word in USUAL_REPORTS else 2, (), ("report",))
    if word.isdigit() and (following[0].isalpha() or not word.strip("0")):
        return Side(2, (), ("counter",))
    return Side(_SPARE + 2 if is_usual_call(latin(word)) else _SPARE, (), ("spare",))


def _left_over(words: Words) -> Side:
    marks: list[Mark] = []
    for index, word in enumerate(words, 1):
        if index == len(words) and len(word) == 1 and word.isdigit():
            marks.append("transmitter")
        elif not _is_filler(word):
            marks.append("locator" if _LOCATOR.fullmatch(latin(word)) else "remark")
    return Side(sum(2 if mark == "transmitter" else 3 for mark in marks), (), tuple(marks))


def _is_filler(word: str) -> bool:
    """A logger's mark for an empty column, or a stray sign."""
    return word != "?" and not any(map(str.isalnum, word))
