"""What a word may have been before a slip of the hand."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, product

from robot.radio.calls import latin

_DASHES = str.maketrans("‐‑‒–—―−", "-------")
_SIGNS = re.compile(r"[^\w/?-]|_")  # a question mark is no slip: the operator was not sure
_BY_SOUND = dict(zip("АБВГДЕЗИЙКЛМНОПРСТУФХЦ", "ABVGDEZIJKLMNOPRSTUFHC", strict=True))
_TWINS = {"O": "0", "0": "O", "I": "1", "З": "3"}
_MOST_SPELLINGS = 256


def plain_dashes(text: str) -> str:
    return text.translate(_DASHES)


def without_signs(word: str) -> str:
    return _SIGNS.sub("", plain_dashes(word)).strip("-/")


def as_digits(word: str) -> str:
    """Turn look-alike letters into digits, in a word that must be a number, date or time."""
    return re.sub("З", "3", re.sub("[OoОо]", "0", plain_dashes(word))).strip("\"'«»()[]*.,;:")


def only_reading(word: str, read: Callable[[str], str]) -> str:
    """What `read` makes of a word with its stray signs and look-alikes undone.

    Empty unless all the spellings that can be read mean one thing.
    """
    bare = without_signs(word.upper())
    if value := read(latin(bare)):
        return value
    values = {read(spelling) for spelling in _spellings(bare)} - {""}
    return values.pop() if len(values) == 1 else ""


def _spellings(word: str) -> Iterator[str]:
    options = [
        dict.fromkeys(
            [latin(sign), _TWINS.get(latin(sign), latin(sign)), _BY_SOUND.get(sign, latin(sign))]
        )
        for sign in word.replace("-", "")[:20]
    ]
    return map("".join, islice(product(*options), _MOST_SPELLINGS))
