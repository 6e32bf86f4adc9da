"""Which entrants' names may stand on public pages, and how much of what they wrote is the name."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import takewhile

from robot.judging.model import Station
from robot.logs.people import PATRONYMIC

_BEHIND_A_NAME = re.compile(r"[,;(]| \S*(?:@|\d{3})|^\S*@|(?<=[^\W\d_])[ .:/–—-]*\d|^\d")
_NO_PART_OF_A_NAME = re.compile(
    r"(?i)[-–—]|из|дом|школа|класс|лет|года?|возраст|мне|age[d:]?|years?|from|street|road"
    r"|(?:ул|пер|пос|пгт|обл|мкр|дер|кв)\.?|улица|город|село|деревня|пос[её]лок|а/я"
    r"|(?:один|две|три|четыр|пят|шест|сем|восем|девят)надцат[ьи]|(?:два|три)дцат[ьи]"
    r"|(?:шест|сем|девят|десят)[ьи]|восемь|восьми|\w+десят|сорок|\w+летн\w+"
    r"|(?:thir|four|fif|six|seven|eigh|nine)teen|seven|eight|nine|ten|eleven|twelve"
)
_A_TOWN = re.compile(r" Г\. ?\w{3,} (?i:ул|пр|пер|д)\b")  # else «Г.» is an initial
_PARTICLES = (
    "оглы",
    "кызы",
    "уулу",
    "de",
    "da",
    "di",
    "del",
    "der",
    "den",
    "la",
    "le",
    "van",
    "von",
)
_MOST_WORDS = 3


@dataclass(frozen=True)
class PublicNames:
    are_shown: bool  # the organizers' setting
    hidden: Collection[str] = ()  # the calls whose owners want theirs left off

    def of(self, station: Station) -> str:
        return self.shown(station.call, station.entry.name)

    def shown(self, call: str, name: str) -> str:
        return name_alone(name) if self.are_shown and call not in self.hidden else ""


def name_alone(text: str) -> str:
    """An age, a year, a phone or an address behind a name stays private."""
    text = _BEHIND_A_NAME.split(text)[0]
    first, *rest = _A_TOWN.split(text)[0].split() or [""]
    name = [first]
    for word in takewhile(lambda word: _may_follow(word, first), rest):
        is_whole = len(name) >= _MOST_WORDS and any(map(PATRONYMIC.search, name[1:]))
        if is_whole and word.lower() not in _PARTICLES:
            break
        name.append(word)
    return " ".join(name)


def _may_follow(word: str, first: str) -> bool:
    """Where a name starts with a capital, a word without one is something else."""
    if word.lower() in _PARTICLES:
        return True
    return not (_NO_PART_OF_A_NAME.fullmatch(word) or (word[0].islower() and first[0].isupper()))
