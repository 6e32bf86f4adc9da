"""Operators and coaches: their names, years of birth and sport ranks."""

import re
from dataclasses import dataclass, replace

from robot.radio.calls import is_call, latin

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
_PATRONYMIC = re.compile(r"(?i)(?:ич|вна|чна|ovich|evich|ovna|evna|оглы|кызы)$")
_FEMALE = re.compile(r"(?i)(?:вна|чна|ovna|evna|кызы)$")
_COACH = re.compile(r"(?i)\(?\b(?:тренер|coach|trener)\b\)?\.?")
_YEAR = re.compile(r"(?<!\w)(?:19|20)\d\d(?!\d)")


@dataclass(frozen=True)
class Person:
    name: str = ""
    born: int | None = None
    rank: str = ""
    call: str = ""
    licence: str = ""
    coach: bool = False
    order_unclear: bool = False  # rank and licence category were both bare digits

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
    match = _YEAR.search(text)
    return int(match[0]) if match else None


def surname_first(name: str) -> str:
    words = name.split()
    if len(words) == 3 and _PATRONYMIC.search(words[1]) and not _PATRONYMIC.search(words[2]):
        words.insert(0, words.pop())
    return " ".join(words)


def sex_of(name: str) -> str:
    """`female` or `male` by the patronymic; empty without one."""
    words = name.split()
    if len(words) < 3 or not _PATRONYMIC.search(words[-1]):
        return ""
    return "female" if _FEMALE.search(words[-1]) else "male"


def read_operators(line: str) -> list[Person]:
    """An OPERATORS line: Ermak's one person, or plain Cabrillo's list of calls."""
    words = [word for word in re.split(r"[\s,;]+", latin(line)) if word and word[0] != "@"]
    if all(map(is_call, words)):
        return [Person(call=call) for call in words]
    return [_read_person(line)]


def _read_person(line: str) -> Person:
    name: list[str] = []
    grades: list[str] = []  # rank and licence category, in the order written
    born, call, call_came_first = None, "", False
    for field in re.split(r"[,;]", _YEAR.sub(r",\g<0>,", _COACH.sub("", _year_only(line)))):
        field = field.strip()
        if born is None and _YEAR.fullmatch(field):
            born = int(field)
        elif is_call(latin(field)):
            call, call_came_first = latin(field), not grades
        elif _is_grade(field, after_name=bool(born) or len(name) >= 2):
            grades.append(field)
        elif born is None and not call and any(map(str.isalpha, field)):
            name += field.split()
    person = Person(surname_first(" ".join(name)), born, call=call, coach=bool(_COACH.search(line)))
    first, second, *_ = [""] * call_came_first * (len(grades) < 2) + [*grades, "", ""]
    if _only_a_rank(second) or (first and not parse_rank(first)):
        first, second = second, first
    return replace(
        person,
        rank=parse_rank(first),
        licence=second[:1] if second[:1].isdigit() else "",
        order_unclear={first, second} <= {"", "1", "2", "3"},
    )


def _is_grade(field: str, after_name: bool) -> bool:
    """A rank or a licence category. A surname may look like a rank: Мастеров."""
    is_rank = parse_rank(field) and (after_name or field[0].isdigit())
    return bool(is_rank or re.match(r"[1-4]\b", field))


def _only_a_rank(text: str) -> bool:
    return bool(parse_rank(text)) and not text.isdigit()


def _year_only(line: str) -> str:
    """`12.05.1993 г.р.` becomes `1993`."""
    return re.sub(
        r"(?:\d\d?[./]\d\d?[./])?(\d{4})(?:\s?г(?:ода?|\b)[. ]{0,2}(?:р\w*\.?)?)?", r"\1", line
    )
