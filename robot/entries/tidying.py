"""What each detail looks like, and its usual form."""

import re

from robot.logs.people import parse_rank, parse_year, surname_first
from robot.radio.calls import calls_in
from robot.text import one_line

Details = dict[str, str]

EMAIL = re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+")
PHONE = re.compile(r"(?<![\w+])(?:\+\d|8|7|\(?\d{3})[\d ()-]{7,16}\d(?!\w)")
ADDRESS_WORD = re.compile(
    r"(?i)\b(?:ул|пер|пр|просп|пос|пгт|обл|мкр|наб|кв|дер)\b|\bа/я|улиц|проспект|переул|город"
    r"|област|село\b|деревн|пос[её]лок|\b[гс]\. ?(?-i:[А-ЯЁ][а-яё])"
    r"|(?<!\b\d{4} )(?<!\b\d\d )\b[гс]\.? (?!рожд)[а-яё]{3}(?=[а-яё -]*,? (?:ул|пр|пер|мкр|д)\b)"
)


def tidy(key: str, value: str) -> str:
    """A detail in its usual form; empty if the text cannot be that detail."""
    value = one_line(value).strip(" ,;")
    match key:
        case "name":
            name = re.split(r"[,;(]| \S*\d", value)[0].strip()
            return surname_first(name.title() if name.islower() else name)
        case "born":
            return str(parse_year(re.sub(r"^(\d\d) ?г$", r"'\1", value)) or "")
        case "rank":
            return parse_rank(value) or (parse_rank("нет") if value in ("-", "—") else "")
        case "personal_call":
            return next(iter(calls_in(value)), none_stated(value))
        case "phone":
            number = re.search(r"[+(\d][\d ()+-]{3,}\d", value)
            return number[0] if number else none_stated(value)
        case "power" | "licence":
            return re.split(r"[,;] ", value)[0]
        case "exchange":
            said = re.sub(r"\b(\w\w) ?-? ?(\d\d)\b", _district, re.split(r"[,;(]", value)[0])
            return none_stated(value) or " ".join(said.upper().strip(" .").split()[:4])
        case "email":
            return address[0] if (address := EMAIL.search(value)) else ""
    return value


def _district(match: re.Match[str]) -> str:
    return match[1] + match[2] if match[1].isalpha() else match[0]


def none_stated(value: str) -> str:
    """Read a statement that one has no such detail.

    To say that one has no phone or no call is an answer too.
    """
    return "нет" if re.match(r"(?i)нет\b|не им|отсутств|none\b", value) else ""
