"""A line that names operators: one person as Ermak has it, a list of calls, or a whole team."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from robot.logs.people import PATRONYMIC, Person, parse_rank, parse_year, surname_first
from robot.radio.calls import is_call, latin

_GRADE = r"(?:[1-4]|I{1,3}|IV|(?:перв|втор)(?:ый|ой|ая)|трет(?:ий|ья))(?:-?(?:[аыои]?[йя]))?"
_WORDS = {  # tried in this order
    "host": r"@\S+",
    "born": r"(?:\d\d?[./-]\d\d?[./-](?:\d{4}|\d\d)|(?:19|20)\d\d(?:-\d\d-\d\d)?|['’]\d\d"
    r"|\d\d(?= ?г\.? ?р))(?!\d)(?: ?г(?:ода?\b|р\b|\b)\.?(?: ?р(?:ожд\w*)?\b\.?)?)?",
    "number": r"(?:\d\d?[.)]|оп(?:ератор)?\.? ?\d ?[:-])(?= ?[^\W\d]{3})(?! ?(?:разр|юн|кат))",
    "coach": r"(?:тренер|coach|trener|руководитель)\b",
    "licence": rf"{_GRADE} ?кат\w*|кат(?:егория|\.|\b) ?[1-4]\b",
    "rank": r"(?:[кзkz]\.?)?[мm]\.?[сcs]\.?(?:[мm]\.?[кk])?(?![\w/])(?: росси\w+| ссср| рф)?"
    r"|cms\b|б ?[/\\.-]? ?р\b|без разряда|нет разряда|нет\b|none\b|b/r\b"
    r"|(?:кандидат в |заслуженный )?мастера? спорта(?: международного класса| россии| ссср)?"
    rf"|{_GRADE}[ -]?(?:ю(?:н\w*)?\b\.? ?|взр\w*\.? ?|спорт\w*\.? ?)(?:р(?:азр\w*)?\b)?"
    rf"|{_GRADE}[ -]?р(?:азр\w*)?\b|юн\.",
    "digit": rf"{_GRADE}(?![\w/])",
    "word": r"[\w/]+(?:['’-][\w/]+)*\.?",
    "break": r"[;+]",
    "comma": r",",
}
_WORD = "(?i)" + "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _WORDS.items())
# As a form writes a person. Nothing in such a line is guessed at.
_EXACT = re.compile(
    r"«(?P<name>[^«»]*)»(?:, (?P<born>\d{4}))?(?:, разряд (?P<rank>[^,]+))?"
    r"(?:, позывной (?P<call>[^,]+))?(?:, категория (?P<licence>[^,]+))?(?P<coach>, тренер)?"
)
_SHORTEST_YEAR = 30  # a smaller number beside a name is as likely an age


class _Token(NamedTuple):
    kind: str
    text: str


@dataclass
class _Draft:
    """A person as far as the line has been read."""

    name: list[str] = field(default_factory=list)
    born: int | None = None
    call: str = ""
    grades: list[_Token] = field(default_factory=list)
    coach: bool = False
    unclear: list[str] = field(default_factory=list)
    name_has_ended: bool = False

    @property
    def is_full_name(self) -> bool:
        initials = sum(len(re.findall(r"\b\w\b", word)) for word in self.name)
        has_patronymic = any(map(PATRONYMIC.search, self.name[1:]))
        words = [word for word in self.name if len(word.strip(".")) > 1]
        return (len(words) >= 3 and has_patronymic) or (initials >= 2 and bool(words))


def exact_line(person: Person) -> str:
    """A line that `read_operators` reads as this very person."""
    labelled = {"": person.born, "разряд ": person.rank, "позывной ": person.call}
    labelled["категория "] = person.licence
    parts = [label + re.sub("[,;]", " ", str(value)) for label, value in labelled.items() if value]
    name = re.sub("[«»;]", "", person.name)
    return ", ".join([f"«{name}»", *parts, *["тренер"] * person.coach])


def is_exact(line: str) -> bool:
    return bool(_EXACT.fullmatch(line))


def read_operators(line: str) -> list[Person]:
    if not line.strip():
        return []
    if exact := _EXACT.fullmatch(line):
        name, born, rank, call, licence, coach = exact.groups(default="")
        return [Person(name, int(born) if born else None, rank, call, licence, bool(coach))]
    drafts = [_Draft()]
    tokens = list(_tokens(line))
    for index, token in enumerate(tokens):
        if _starts_another(drafts[-1], tokens[max(index - 1, 0)], token, tokens[index + 1 :][:4]):
            drafts.append(_Draft())
        _add(drafts[-1], token)
    people: list[_Draft] = []
    for draft in drafts:
        if people and not _is_somebody(draft):  # a town or a club behind a person
            people[-1].unclear += [
                *draft.name,
                *draft.unclear,
                *(grade.text for grade in draft.grades),
            ]
            people[-1].coach |= draft.coach
        elif draft != _Draft():
            people.append(draft)
    return list(map(_person, people))


def _tokens(line: str) -> Iterator[_Token]:
    previous = _Token("", "")
    for match in re.finditer(_WORD, line):
        kind, text = match.lastgroup or "", match[0]
        if kind == "word" and is_call(latin(text.strip("."))):
            kind, text = "call", latin(text.strip("."))
        elif kind == "word":
            if text in ("и", "and", "/"):
                kind = "break"
            else:
                kind = "other" if any(map(str.isdigit, text)) else "name"
        elif kind == "rank" and re.fullmatch(r"(?:\w\. ?){2}", text) and previous.kind == "name":
            kind = "name"  # the initials М.С.
        previous = _Token(kind, text)
        yield from [previous] if kind != "host" else []


def _starts_another(draft: _Draft, previous: _Token, token: _Token, ahead: list[_Token]) -> bool:
    if not (draft.name or draft.call):
        return False
    name_follows = bool(ahead) and ahead[0].kind == "name"
    match token.kind:
        case "number":
            return True
        case "coach":
            return name_follows and bool(draft.name)
        case "call":
            return bool(draft.call) or (previous.kind == "break" and name_follows)
        case "name" if token.text.lower() not in ("оглы", "кызы"):
            after_a_sign = previous.kind in ("comma", "break")
            is_another_name = after_a_sign and len(draft.name) > 1 and name_follows
            return bool(draft.name) and (
                draft.name_has_ended or draft.is_full_name or is_another_name
            )
    return False


def _add(draft: _Draft, token: _Token) -> None:
    kind, text = token
    if kind in ("born", "call", "rank", "licence", "digit", "other"):
        draft.name_has_ended = bool(draft.name)
    if kind == "name":
        is_initial = draft.name and re.fullmatch(r"(?:\w\.)+", draft.name[-1]) and len(text) <= 2
        word = text if len(text) <= 4 else text.rstrip(".")
        draft.name[-1:] = [draft.name[-1] + word] if is_initial else [*draft.name[-1:], word]
    elif kind == "call":
        draft.call = text
        draft.grades += [] if draft.grades or not draft.name else [_Token("digit", "")]
    elif kind == "coach":
        draft.coach = True
    elif kind in ("rank", "licence", "digit"):
        draft.grades.append(token)
    elif kind in ("born", "other") and not draft.born and (year := parse_year(text)):
        draft.born = year
    elif kind in ("born", "other"):
        if re.fullmatch(r"\d\d", text) and int(text) >= _SHORTEST_YEAR and not draft.born:
            draft.born = 1900 + int(text)
        draft.unclear.append(text)


def _is_somebody(draft: _Draft) -> bool:
    is_a_name = len(draft.name) > 1 and (draft.coach or "." not in draft.name[0][:3])
    return bool(draft.born or draft.call or draft.is_full_name or is_a_name)


def _person(draft: _Draft) -> Person:
    """Make a person of the words gathered.

    Of two bare digits the first is the rank. One after the call is the licence category.
    """
    said = {token.kind: token.text for token in reversed(draft.grades)}
    digits = [token.text for token in draft.grades if token.kind == "digit"]
    if len(digits) > 2 or said.keys() & {"rank", "licence"}:
        digits = [digit for digit in digits if digit]
    if digits and digits[0] and not parse_rank(digits[0]):  # there is no fourth rank
        digits = [*(digits[1:2] or [""]), digits[0]]
    rank = said.get("rank") or (digits.pop(0) if digits else "")
    licence = said.get("licence") or next(filter(None, digits), "")
    is_too_long = len(draft.name) > 3 and not draft.is_full_name
    return Person(
        surname_first(" ".join(draft.name)),
        draft.born,
        parse_rank(rank.replace("-", " ")),
        draft.call,
        next(iter(re.findall(r"\d", licence)), ""),
        draft.coach,
        order_unclear=bool(draft.name) and {rank, licence} <= {"", "1", "2", "3"},
        unclear=" ".join(draft.name + draft.unclear if is_too_long else draft.unclear),
    )
