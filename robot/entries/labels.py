"""Details in labelled lines: «Разряд: КМС»."""

import re
from collections.abc import Iterable
from functools import cache

from robot.entries.tidying import ADDRESS_WORD, PHONE, Details, tidy
from robot.text import one_line

# Tried in order against the whole label, so "адрес электронной почты" is not a postal address.
_LABELS = {
    "email": r"e-? ?mail|mail|(адрес )?эл\w*\.? ?(почт|адрес)\w*|е-?м[еэa]\w*|почта",
    "phone": r"(номер |конт\w*\.? |моб\w*\.? |сот\w*\.? )*(тел|телефон\w*)|моб\w*|(tele)?phone|tel",
    "operators": r"оператор\w* ?\d?|operators? ?\d?|состав команды",
    "coach": r"(фио )?тренер\w*|coach",
    "addressee": r"получатель( наград)?|addressee",
    "name": r"(ф\.? ?и\.? ?о|фамилия,? имя,? (и )?отчество|фамилия,? (и )?имя)\.?( \w+)?"
    r"|(full )?name",
    "surname": r"фамилия|surname",
    "first_name": r"имя",
    "patronymic": r"отчество",
    "born": r"(год|дата) рожд\w*|г\.? ?р|born|(year|date) of birth|birth year",
    "rank": r"(спорт\w*\.? ?)?(разряд|звание)( ?(или|/|,) ?звание)?|(sport )?rank",
    "licence": r"кат(егория)?\.?( [\w/]+){0,2}|licen[cs]e( category| class)?",
    "power": r"(вых\w*\.? )?мощн\w*\.?( \w+){0,2}|(output )?power|pwr",
    "personal_call": r"(личн\w*\.? )?позывной( сигнал)?|(personal )?call ?(sign)?",
    "address": r"(\w+ )?адрес(( [\w/]+){1,4}(?= ?[:=(]| [-–—]|$))?"
    r"|место ?(рас|нахож|поло)\w*( \w+)?|(\w+ )?address|qth",
    "exchange": r"(мо[йя] |сво[йя] |переда\w+ )*((контрольный )?номер|район|зона|локатор|rda)"
    r"|(я )?передавала?|(my |own |sent )*(exchange|district|zone|locator)( sent)?",
    "group": r"(зач[её]тная )?(под)?группа|group",
}
_NEXT_LABEL = re.compile(r"[,;] (?=[^\W\d][\w. -]{1,25}:)")


def one_label_each(lines: Iterable[str]) -> list[str]:
    """Cut a text so that each piece has one labelled detail.

    Several details may share a line, and an address may take several.
    """
    found: list[str] = []
    for line in lines:
        for index, piece in enumerate(_NEXT_LABEL.split(line)):
            if found and not _label_of(piece) and (index or _goes_on(found[-1], piece)):
                found[-1] = one_line(f"{found[-1].rstrip(',')}, {piece}", 600)
            else:
                found.append(piece)
    return found


def _label_of(line: str) -> str:
    details: Details = {}
    read_labelled(line, details)
    return next(iter(details), "")


def _goes_on(above: str, line: str) -> bool:
    is_of_an_address = ADDRESS_WORD.search(line) or re.match(r"(?i)д(?:ом|\.) ?\d|\d{6}\b", line)
    is_open = above.endswith(",") and any(map(str.isdigit, line)) and not PHONE.search(line)
    return bool(is_of_an_address or is_open) and _label_of(above) == "address"


@cache
def _labelled() -> dict[str, re.Pattern[str]]:
    """The patterns of the labels. Compiled on first use, which `check` and `score` seldom make."""
    return {
        key: re.compile(
            rf"(?:\d\d?[.)] ?|[-*•] ?)?(?:{label})\.?(?: ?\([^()]{{0,40}}\))?"
            rf"(?P<mark> ?[:=] ?| ?[-–—] ?| |(?<=\.))(?P<value>.*)",
            re.IGNORECASE,
        )
        for key, label in _LABELS.items()
    }


def key_of_label(label: str) -> str:
    """The detail that a label names; empty if it is no label."""
    line = f"{label}:"
    return next((key for key, pattern in _labelled().items() if _is_bare(pattern, line)), "")


def _is_bare(pattern: re.Pattern[str], line: str) -> bool:
    match = pattern.fullmatch(line)
    return bool(match and not match["value"])


def read_labelled(line: str, details: Details) -> bool:
    for key, pattern in _labelled().items():
        if not (match := pattern.fullmatch(line)):
            continue
        value = tidy(key, match["value"])
        # Without a colon or dash, "Почта не работает" is a sentence and not a label.
        if not match["mark"].strip():
            if key == "address" and re.fullmatch(r"(?:\S+ ){2,7}[\w.]{0,3}\d[\w/-]{0,6}", value):
                details.setdefault(key, value)
                return True
            if key in ("address", "licence", "power", "operators", "coach") or len(value) < 2:
                continue
            if key == "exchange" and not re.fullmatch(r"\w{0,4}\d\w{0,4}|нет", value):
                continue
            is_plain = key in ("born", "rank", "phone", "email", "exchange") or value[0].isupper()
            if not is_plain or (key == "name" and not match["value"][0].isupper()):
                continue
        if value and key in ("operators", "coach"):
            person = f"{value}, тренер" if key == "coach" else value
            details["operators"] = "\n".join(filter(None, (details.get("operators"), person)))
        elif value:
            details.setdefault(key, value)
        return True
    return False
