"""Clubs' names: which spellings are one club, and which probably are."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from rapidfuzz.distance import DamerauLevenshtein

from robot.judging.model import Entry
from robot.logs.category import words_of
from robot.radio.calls import latin
from robot.rules.contest import Contest
from robot.text import folded

# The words that say only that it is a club.
_CLUB_WORDS = frozenset(
    words_of("радиоклуб радио клуб рк кл radioclub radio club klub radioklub rc rk")
)
_LETTERS_FOR_A_TYPO = 6  # shorter names that differ in a letter are mostly different clubs
_IN_LATIN = str.maketrans("АБВГДЕЗИЙКЛМНОПРСТУФЫЭ", "ABVGDEZIYKLMNOPRSTUFYE", "ЪЬ") | str.maketrans(
    {"Ж": "ZH", "Х": "KH", "Ц": "TS", "Ч": "CH", "Ш": "SH", "Щ": "SCH", "Ю": "YU", "Я": "YA"}
)


@dataclass(frozen=True)
class Merger:
    """Spellings that the standings count as different clubs, and that are probably one."""

    name: str  # the one proposed for all
    calls: dict[str, list[str]]  # for each spelling, the entries that use it; commonest first


def club_key(name: str) -> str:
    """What a club is known by in the standings, whatever its case, quotes and spaces."""
    return "".join(words_of(folded(name)))


def club_mergers(entries: Iterable[Entry], *, several_clubs: bool = False) -> list[Merger]:
    """The clubs whose entries spell them in ways that split them. It changes nothing itself.

    With `several_clubs`, every club that an entry names is looked at, and not only its first.
    """
    calls: dict[str, list[str]] = {}
    for entry in sorted(entries, key=lambda entry: entry.call):
        spellings = entry.clubs if several_clubs else [entry.club]
        for spelling in spellings:
            if club_key(spelling):
                calls.setdefault(spelling, []).append(entry.call)
    users = Counter[str]()
    for spelling, its_calls in calls.items():
        users[club_key(spelling)] += len(its_calls)

    def commonness(spelling: str) -> tuple[int, int, bool, int]:
        is_carefully_typed = not (spelling.isupper() or spelling.islower())
        return users[club_key(spelling)], len(calls[spelling]), is_carefully_typed, len(spelling)

    families: list[list[str]] = []
    for spelling in sorted(calls, key=commonness, reverse=True):
        alike = (family for family in families if any(_is_alike(spelling, s) for s in family))
        if family := next(alike, None):
            family.append(spelling)
        else:
            families.append([spelling])
    return [
        Merger(family[0], {spelling: calls[spelling] for spelling in family})
        for family in families
        if len(set(map(club_key, family))) > 1
    ]


def mergers_in(contest: Contest, entries: Iterable[Entry]) -> list[Merger]:
    """There are none unless the contest ranks clubs."""
    if all(rule.by != "club" for rule in contest.standings):
        return []
    return club_mergers(entries, several_clubs=counts_several_clubs(contest))


def counts_several_clubs(contest: Contest) -> bool:
    return any(rule.by == "club" and rule.several_clubs != "first" for rule in contest.standings)


def _is_alike(one: str, other: str) -> bool:
    """Whether two names are the same but for a word for "club", the alphabet, or one typo."""
    if club_key(one) == club_key(other):
        return True
    pairs = (_core(one), _core(other)), (_core(_romanised(one)), _core(_romanised(other)))
    return any(_is_the_same_or_a_typo(*pair) for pair in pairs)


def _is_the_same_or_a_typo(one: str, other: str) -> bool:
    if one == other:
        return bool(one)
    # A digit marks a call or a school's number, and those differ by one character on purpose.
    has_digits = any(character.isdigit() for character in one + other)
    is_long = max(len(one), len(other)) >= _LETTERS_FOR_A_TYPO
    return is_long and not has_digits and DamerauLevenshtein.distance(one, other) == 1


def _core(name: str) -> str:
    """A name without the words for "club", even mistyped or shortened to «р/к»."""
    words = words_of(re.sub(r"(?<!\w)[РP][./ ]+[КK](?!\w)", " ", folded(name)))
    long_form = latin("радиоклуб")
    return "".join(
        word
        for word in words
        if word not in _CLUB_WORDS and DamerauLevenshtein.distance(word, long_form) > 1
    )


def _romanised(name: str) -> str:
    return folded(name).translate(_IN_LATIN)
