"""The kinds of value in an exchange, and how a word is read as one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from robot.logs.typos import only_reading, without_signs
from robot.memo import Memo
from robot.radio.calls import latin
from robot.radio.locators import is_locator

_CUT_NUMBERS = str.maketrans("TOAUVEBDN", "001235789")
_REPORT_THEN_MORE = {
    True: re.compile(r"([3-5](?:[1-9]{2}|NN)|[3-5][1-9](?=0))(.+)"),
    False: re.compile(r"(599(?=\d{3}|\D)|[3-5][1-9])(.{2,})"),
}
_SEAM = re.compile(r"[^\w?]+|(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)")


ABSENT = "-"  # the value of an optional field that was not sent


@dataclass(frozen=True)
class Kind:
    name: str
    shape: re.Pattern[str]  # of a normalised value
    numeric: bool = False
    digits: int = 0  # how many of them it takes from a number that is glued to the next
    like: str = ""  # the built-in kind that a rule file has given another name
    bounds: range | None = None
    aliases: Mapping[str, str] = field(default_factory=dict, hash=False)
    optional: bool = False

    @property
    def base(self) -> str:
        return self.like or self.name

    def fits(self, value: str) -> bool:
        if self.bounds and value.isdecimal() and int(value[:12]) in self.bounds:
            return True
        return self.shape.fullmatch(value) is not None

    def read(self, word: str) -> str:
        """The value of a word in Latin capitals; empty if it is none of this kind."""
        value = self.normalise(word)
        return value if self.fits(value) else ""

    def normalise(self, word: str) -> str:
        """A value in its usual spelling, so that `008` equals `8`, and `NN-1` equals `NN01`."""
        if self.base == "rst":
            return word.replace("N", "9") if re.fullmatch(r"[1-5][1-9N]N?", word) else word
        if number := re.fullmatch(r"([0-9]{1,9})/?", word):
            word = str(int(number[1]))
        elif self.base == "district" and (
            found := re.fullmatch(r"([A-Z]{2})-?0?([0-9]{1,2})", word)
        ):
            word = f"{found[1]}{int(found[2]):02}"
        elif self.base == "locator" and re.fullmatch(r"\w{6}[0-9]{2}(?:[A-X]{2})?", word):
            word = word[:6]
        elif self.base == "square" and is_locator(word):
            word = word[:4]
        elif self.base in _DEGREES and (found := re.fullmatch(r"([0-9]{1,3})([NSOEW])", word)):
            word = f"{int(found[1])}{found[2].replace('E', 'O')}"
        return self.aliases.get(word, word)

    def number(self, value: str) -> int | None:
        """The number in a value, if it has one. Degrees south and west are negative."""
        if self.base in _DEGREES and self.fits(value):
            return int(value[:-1]) * (-1 if value[-1] in "SW" else 1)
        return int(value) if value.isdecimal() and len(value) < 10 else None

    @property
    def has_numbers(self) -> bool:
        return self.numeric or self.base in _DEGREES


_DEGREES = ("latitude", "longitude")
KINDS = {
    kind.name: kind
    for kind in (
        Kind("rst", re.compile(r"[1-5][1-9][1-9ASM]?")),
        Kind("serial", re.compile(r"[0-9]+"), numeric=True),
        Kind("age", re.compile(r"[0-9]{1,2}"), numeric=True, digits=2),
        Kind("zone", re.compile(r"[1-9]|[1-8][0-9]|90"), numeric=True),
        Kind("code", re.compile(r"[A-Z]{3}")),
        Kind("district", re.compile(r"[A-Z]{2}[0-9]{2}")),
        Kind("locator", re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}")),
        Kind("square", re.compile(r"[A-R]{2}[0-9]{2}")),
        Kind("latitude", re.compile(r"(?:[1-8]?[0-9]|90)[NS]")),
        Kind("longitude", re.compile(r"(?:[1-9]?[0-9]|1[0-7][0-9]|180)[OW]")),
        Kind("word", re.compile(r"[^\W_](?:\S*[^\W_])?")),
    )
}

# What each way of reading a word costs. Of a line's readings the cheapest is taken.
EXACT, MENDED, STRAINED, MISFIT = 0, 1, 3, 5


class Value(NamedTuple):
    cost: int
    value: str


class Field:
    """One field of the exchange. It has several kinds where stations send different things."""

    def __init__(self, kinds: Sequence[Kind]) -> None:
        # A value is of the first kind that it fits, and anything fits a word.
        self.kinds = tuple(sorted(kinds, key=lambda kind: kind.base == "word"))
        self.optional = any(kind.optional for kind in kinds)
        self.exact = Memo(self._exact)  # empty where a word is not plainly a value
        self.read = Memo(self._read)
        self._kind_of = Memo(self._first_fitting)

    def __contains__(self, name: str) -> bool:
        return any(kind.base == name for kind in self.kinds)

    def kind_of(self, value: str) -> Kind | None:
        """The kind of a normalised value."""
        return self._kind_of[value]

    def cuts(self, word: str, telegraph: bool) -> Iterator[tuple[str, str]]:
        """A value of this field and the rest, wherever a word may be two glued together."""
        word = latin(word)
        pieces = {(word[: seam.start()], word[seam.end() :]) for seam in _SEAM.finditer(word[:20])}
        for kind in self.kinds:
            if kind.base == "rst" and (glued := _REPORT_THEN_MORE[telegraph].fullmatch(word)):
                pieces.add((glued[1], without_signs(glued[2])))
            elif kind.digits and re.fullmatch(r"[0-9]{3,4}", word[kind.digits :]):
                pieces.add((word[: kind.digits], word[kind.digits :]))
        for head, rest in sorted(pieces):
            if rest and self.read[head].cost <= MENDED and not _halves_a_report(self, head, rest):
                yield self.read[head].value, rest

    def _first_fitting(self, value: str) -> Kind | None:
        return next((kind for kind in self.kinds if kind.fits(value)), None)

    def _exact(self, word: str) -> str:
        word = latin(word)
        is_padded_age = "age" in self and len(word) > 2  # more likely the serial beside it
        return "" if is_padded_age and len(self.kinds) == 1 else self._value(word)

    def _value(self, word: str) -> str:
        return next(filter(None, (kind.read(word) for kind in self.kinds)), "")

    def _read(self, word: str) -> Value:
        if value := self.exact[word]:
            return Value(EXACT, value)
        if value := self._value(latin(word)):
            return Value(STRAINED, value)
        if value := only_reading(word, self._value):
            return Value(MENDED, value)
        bare = latin(without_signs(word))
        number = bare.translate(_CUT_NUMBERS)
        is_number = number.isdigit() and any(k.numeric or k.base == "rst" for k in self.kinds)
        is_number &= not bare.isalpha() or not bare.strip("TOANE")
        if is_number and len(number) <= 4 and (value := self._value(number)):
            is_plain = re.fullmatch(r"[T0O]*[0-9]*|[0-9T]{3}|ENN", bare)
            return Value(MENDED if is_plain else STRAINED, value)
        word = latin(word)
        spellings = (kind.normalise(word) for kind in self.kinds)
        return Value(MISFIT, next((spelling for spelling in spellings if spelling != word), word))


def _halves_a_report(of: Field, head: str, rest: str) -> bool:
    """Whether a cut goes through a report. `59N` is 599, and not 59 and a cut 9."""
    return "rst" in of and len(head + rest) <= 3
