"""Operators and coaches: their names, years of birth and sport ranks."""

import re
from dataclasses import dataclass, field, replace

from robot.radio.calls import latin

NO_RANK = "б/р"
_TITLES = {latin(title): title for title in ("КМС", "МС", "МСМК", "ЗМС")}
_TITLES |= {"KMS": "КМС", "CMS": "КМС", "MS": "МС", "MSMK": "МСМК", "ZMS": "ЗМС"}
_TITLES_IN_FULL = (
    ("кандидат", "КМС"),
    ("заслуж", "ЗМС"),
    ("междунар", "МСМК"),
    ("мастер", "МС"),
)
_NO_RANK = re.compile(r"б\s?[/\\.-]?\s?р\b|без\b|нет\b|не им|отсутств|none\b|no\b|b/r\b")
_GRADES = (("3", r"3|iii|трет"), ("2", r"2|ii|втор"), ("1", r"1|i|перв"))
PATRONYMIC = re.compile(r"(?i)(?:ич|вна|чна|ovich|evich|ovna|evna|оглы|кызы)$")
_FEMALE = re.compile(r"(?i)(?:вна|чна|ovna|evna|кызы)$")
_YEAR = re.compile(r"(?<!\w)(?:19|20)\d\d(?!\d)")
_SHORT_YEAR = re.compile(
    r"\b\d\d?[./]\d\d?[./](\d\d)(?!\d)|\b(\d\d) ?г\.? ?р\b|['’](\d\d)\b|^(0\d)$"
)


@dataclass(frozen=True)
class Person:
    name: str = ""
    born: int | None = None
    rank: str = ""
    call: str = ""
    licence: str = ""
    coach: bool = False
    order_unclear: bool = False  # rank and licence category were both bare digits
    unclear: str = field(default="", repr=False, compare=False)  # words that were not understood
    sex_once: str | None = field(default=None, repr=False)  # what a name said before it was erased

    @property
    def is_named(self) -> bool:
        return bool(self.name) or self.sex_once is not None

    @property
    def sex(self) -> str:
        return sex_of(self.name) or self.sex_once or ""

    @property
    def details(self) -> dict[str, str]:
        """By the keys that an entry's details have."""
        return {
            "name": self.name,
            "born": str(self.born or ""),
            "rank": self.rank,
            "personal_call": self.call,
            "licence": self.licence,
        }

    def with_licence_first(self) -> "Person":
        """As read where a contest puts the licence category before the rank."""
        return replace(self, rank=self.licence, licence=self.rank) if self.order_unclear else self


def parse_rank(text: str) -> str:
    """A sport rank in its usual short form; empty if the text is not one."""
    lower = text.lower().strip(" «»\"',")
    if title := _TITLES.get(latin(re.sub(r"[.\s]|россии|ссср|рф", "", lower))):
        return title
    for stem, title in _TITLES_IN_FULL:
        if stem in lower:
            return title
    if _NO_RANK.match(lower):
        return NO_RANK
    youth = " юн." if "ю" in lower else ""
    for grade, spelling in _GRADES:
        if re.match(rf"(?:{spelling})(?![\da-z])", lower) and "кат" not in lower:
            return grade + youth
    return "юн." if lower.startswith("юн") else ""


def parse_year(text: str) -> int | None:
    """Read a year of birth.

    Two digits are a year only where they cannot be an age: in a date, or marked as one.
    """
    if match := _YEAR.search(text):
        return int(match[0])
    if match := _SHORT_YEAR.search(text):
        short = int(next(filter(None, match.groups())))
        return short + (2000 if short < 30 else 1900)
    return None


def surname_first(name: str) -> str:
    words = name.split()
    if len(words) == 3 and PATRONYMIC.search(words[1]) and not PATRONYMIC.search(words[2]):
        words.insert(0, words.pop())
    return " ".join(words)


def sex_of(name: str) -> str:
    """`female` or `male` by the patronymic; empty without one."""
    words = name.split()
    if len(words) < 3 or not PATRONYMIC.search(words[-1]):
        return ""
    return "female" if _FEMALE.search(words[-1]) else "male"
