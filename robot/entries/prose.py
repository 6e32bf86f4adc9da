"""Details that a letter seems to state in plain sentences."""

import re

from robot.entries.tidying import ADDRESS_WORD, EMAIL, PHONE, Details, tidy
from robot.logs.people import parse_year
from robot.radio.calls import calls_in

_MOST_LINES = 300
_NAME_WORD = r"[А-ЯЁ][а-яёА-ЯЁ]{1,25}(?:-[А-ЯЁ][а-яёА-ЯЁ]{1,25})?"
_PATRONYMIC = r"[А-ЯЁ][а-яёА-ЯЁ]{1,25}(?i:ич|вна|чна)"
_FULL_NAME = re.compile(
    rf"\b(?:{_NAME_WORD} {_NAME_WORD} {_PATRONYMIC}|{_NAME_WORD} {_PATRONYMIC} {_NAME_WORD})\b"
)
# Without capitals to go by, the surname must look like one, or start its line.
_PLAIN_SURNAME = r"[а-яё-]{2,25}(?:[оеё]ва?|[иы]на?|[сц]к(?:ий|ая|ой)|ко|[ую]к|[иы]х|ян|дзе|швили)"
_PLAIN_NAMES = r"[а-яё]{2,25} [а-яё]{1,25}(?:[ое]вич|ьич|мич|[ое]вна|ична)"
_PLAIN_FULL_NAME = re.compile(
    rf"(?i)\b(?:{_PLAIN_SURNAME} {_PLAIN_NAMES}|{_PLAIN_NAMES} {_PLAIN_SURNAME})\b"
    rf"|^(?!(?:это|я|зовут|спасибо|уважением) )[а-яё-]{{2,25}} {_PLAIN_NAMES}\b"
)
_GREETING = re.compile(
    r"(?i)(?:здравствуй\w*|добр\w+ (?:день|вечер|утро)|привет\w*)[^!.,]{0,40}(?:,[^!.,]{0,50}!)?"
    r"|\b(?:уважаем|дорог[ои])\w+[^!.,]{0,50}"
)
_OTHER_PERSON = re.compile(r"(?i)тренер|руководител|педагог|coach")
_ADDRESS_STARTS = re.compile(rf"(?i)\b\d{{6}}\b|{ADDRESS_WORD.pattern.removeprefix('(?i)')}")
_AFTER_AN_ADDRESS = re.compile(
    r"(?i)[,.;]? ?(?:\b(?:тел|моб|e-?mail|мощн|категор|разряд|личный|позывной|кмс\b|год рожд)"
    r"|\+\d|\b8 ?\(?\d{3}\)? ?\d{3})"
)
# A town, a street and a house, with no word that marks them.
_BARE_ADDRESS = re.compile(
    r"(?i)(?:[а-яё][а-яё-]{0,24}\.?,? ){2,5}"
    r"(?:(?:д\.? ?|дом )\d{1,3}[а-я]?(?:(?:-|/|,? кв\.? ?)\d{1,4})?"
    r"|\d{1,3}[а-я]?(?:-|/|,? кв\.? ?)\d{1,4}|\d{1,3}[а-я]?(?=\.?$))"
    r"(?:,? \d{6})?(?=[,;]|\.?$| [+8т])"
)
_NO_ADDRESS_HAS = re.compile(
    r"(?i)\b(?:отч[её]т|лог|связ|строк|диапазон|тур|номер|письм|файл|групп|подгрупп"
    r"|спасибо|всем|удачи|мощн|категор|разряд|возраст|зон|очк|балл"
    r"|мест|верси|вариант|час|врем|уважен|ошиб|исправ|мне)"
    r"(?:[а-яё]{0,4})\b|\b(?:73|88)\.?$|\b(?:в|с|и|у|я|не|по|до|за|от|это|был[ои]?|всего)\s"
)
_DATE = r"\d\d?(?:[./-]\d\d?[./-]| [а-я]{3,8} )(?:19|20)\d\d(?: ?г(?:ода)?\b\.?)?|\d\d\.\d\d\.\d\d"
_BARE_BIRTH = re.compile(rf"(?im)(?:^|[,;] ?)({_DATE}|(?:19|20)\d\d)(?= ?[,;]|\.? ?$)")
_IN_PROSE = {
    "born": r"\b((?:19|20)\d\d) ?(?:г\.? ?р\b|года? рожд|г\. ?рожд)"
    r"|(?:родил\w+|г\.? ?р\b|год рожд\w*|born)[^,]{0,14}?((?:19|20)\d\d)"
    r"|родил\w+[^,]{0,14}?\b(\d\d ?г)(?:од|\b)",
    "power": r"\b(\d{1,4}(?:[.,]\d)? ?(?:к?вт|ватт\w*|k?w|watts?))\b"
    r"|\bмощность (\d{1,4})\b(?![.,]\d| ?(?:к?вт|ватт|k?w))",
    "licence": r"\b([1-4]|I{1,3}|IV|перв\w+|втор\w+|трет\w+|четв\w+)(?:-?[а-я]{1,2})? ?кат"
    r"|\bкат\w*\.? ?([1-4]|первая|вторая|третья|четв[её]ртая)\b(?! ?(?:юн|взр|разр))",
    "rank": r"\b(кмс|мсмк|змс|мс|б/р|без разряда"
    r"|(?:кандидат в |заслуженный )?мастера? спорта(?: междунар)?"
    r"|(?:[1-3]|I{1,3}|перв\w+|втор\w+|трет\w+)(?:-?[а-я]{1,2})? ?"
    r"(?:юн\w*\.? |взр\w*\.? |спорт\w*\.? )?разр)"
    r"(?![а-я]*\d)(?:яд\w*|\b)|разряда? (нет|не имею|[1-3]\b)",
}


def read_prose(lines: list[str]) -> Details:
    own = []
    for previous, line in zip(["", *lines], lines[:_MOST_LINES], strict=False):
        signed_by_another = _OTHER_PERSON.search(previous) and not _full_name_in(previous)
        if other := _OTHER_PERSON.search(line):
            # "Иванов И. И., тренер" is the coach; in "…, КМС, тренер Иванов" only the end is.
            line = line[: other.start()] if _full_name_in(line[other.end() :].strip()) else ""
        if not (
            signed_by_another and (found := _full_name_in(line)) and found[0] == line.strip(".")
        ):
            own.append(_GREETING.sub("", line))
    text = "\n".join(own)
    details = {
        key: next(filter(None, match.groups()))
        for key, pattern in _IN_PROSE.items()
        if (match := re.search(pattern, text, re.IGNORECASE))
    }
    people = [(line, name) for line in own if (name := _full_name_in(line))]
    dated = [
        f"{tidy('name', name[0])}, {year}"
        for line, name in people
        if (year := parse_year(line[name.end() : name.end() + 14]))
    ]
    phones = (
        number for number in PHONE.findall(text) if 10 <= len(re.sub(r"\D", "", number)) <= 13
    )
    details |= {
        "name": people[0][1][0] if people else "",
        "born": details.get("born") or (dated[0][-4:] if dated else _bare_birth(text)),
        "personal_call": next(iter(calls_in(EMAIL.sub("", text))), ""),
        "phone": next(phones, ""),
        "email": next(iter(EMAIL.findall(text)), ""),
        "address": next(filter(None, [*map(_address_in, own), *map(_bare_address_in, own)]), ""),
    }
    details = {key: tidied for key, value in details.items() if (tidied := tidy(key, value))}
    return details | ({"operators": "\n".join(dated)} if len(dated) > 1 else {})


def _full_name_in(line: str) -> re.Match[str] | None:
    return _FULL_NAME.search(line) or _PLAIN_FULL_NAME.search(line)


def _bare_birth(text: str) -> str:
    """A date or a year that stands by itself, on its line or between commas."""
    found = _BARE_BIRTH.search(text)
    return found[1] if found else ""


def _bare_address_in(line: str) -> str:
    if name := _full_name_in(line):
        line = line[name.end() :]
    address = _BARE_ADDRESS.search(re.sub(r"(?i).*\b(?:адрес|живу(?: в)?)\b:?", "", line[:300]))
    return address[0] if address and not _NO_ADDRESS_HAS.search(address[0]) else ""


def _address_in(line: str) -> str:
    start = _ADDRESS_STARTS.search(line)
    if not start:
        return ""
    address = re.split(_AFTER_AN_ADDRESS, line[start.start() :])[0]
    marks = len(ADDRESS_WORD.findall(address)) + bool(re.search(r"\b\d{6}\b,? ?\w", address))
    has_number = any(map(str.isdigit, address))
    return (
        address if has_number and (marks >= 2 or re.match(r"(?i)\d{6},? [а-я]|ул", address)) else ""
    )
