"""The details that a letter's text states, in labelled lines or in prose."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from robot.logs.exchange import Exchange
from robot.logs.kinds import MENDED
from robot.logs.people import parse_rank, parse_year, surname_first
from robot.radio.calls import calls_in
from robot.text import one_line

Details = dict[str, str]

_MOST_LINES = 300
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
_HISTORY_STARTS = re.compile(r"(?i)-{2,} ?(original message|исходное сообщение)|_{10,}$")
_OUR_RECEIPT = re.compile(r"(?m)^(?:КВИТАНЦИЯ №|RECEIPT No\.) \d+\s+(?:Соревнования|Contest):")
_NEXT_LABEL = re.compile(r"[,;] (?=[^\W\d][\w. -]{1,25}:)")
_ATTRIBUTION = re.compile(r"(?i)(пишет|писал\(?а?\)?|wrote|@.*) ?:$|^(от|кому|from|to|дата|date):")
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
_EMAIL = re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+")
_PHONE = re.compile(r"(?<![\w+])(?:\+\d|8|7|\(?\d{3})[\d ()-]{7,16}\d(?!\w)")
_ADDRESS_WORD = re.compile(
    r"(?i)\b(?:ул|пер|пр|просп|пос|пгт|обл|мкр|наб|кв|дер)\b|\bа/я|улиц|проспект|переул|город"
    r"|област|село\b|деревн|пос[её]лок|\b[гс]\. ?(?-i:[А-ЯЁ][а-яё])"
    r"|(?<!\b\d{4} )(?<!\b\d\d )\b[гс]\.? (?!рожд)[а-яё]{3}(?=[а-яё -]*,? (?:ул|пр|пер|мкр|д)\b)"
)
_ADDRESS_STARTS = re.compile(rf"(?i)\b\d{{6}}\b|{_ADDRESS_WORD.pattern.removeprefix('(?i)')}")
_AFTER_AN_ADDRESS = re.compile(
    r"(?i)[,.;]? ?(?:\b(?:тел|моб|e-?mail|мощн|категор|разряд|личный|позывной|кмс\b|год рожд)"
    r"|\+\d|\b8 ?\(?\d{3}\)? ?\d{3})"
)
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


def read_details(body: str) -> tuple[Details, Details]:
    """What a text states in labelled lines, and what it seems to state in prose."""
    labelled: Details = {}
    prose = []
    for line in _one_label_each(_own_lines(body)):
        # In a long line, more may follow the first label.
        if not _read_labelled(line, labelled) or re.search("[,;]", line) or len(line.split()) > 4:
            prose.append(line)
    parts = [labelled.pop(part, "") for part in ("surname", "first_name", "patronymic")]
    if any(parts):
        labelled.setdefault("name", " ".join(filter(None, parts)))
    return labelled, _read_prose(prose)


def filled_in(body: str) -> Details:
    """The labelled lines of what is quoted: some fill in our form where it stands."""
    details: Details = {}
    for line in _lines(body):
        if ":" in line:
            _read_labelled(line.lstrip(">| "), details)
    return details


def looks_like_an_answer(body: str) -> bool:
    """A few words that state something, and are neither thanks nor a question."""
    words = " ".join(list(_own_lines(body))[:3])
    states = re.search(r"(?i)\b(?!73\b)\d|^(?:нет|none)\b", words)
    return bool(states and len(words.split()) < 8 and "?" not in words)


def exchange_in(body: str, exchange: Exchange) -> Details:
    """What a short answer says was sent, with no label: «передавал SM-01»."""
    fields = [field for field in exchange.fields if "rst" not in field]
    lines = list(_own_lines(body))[:3]
    if lines and len(lines[0].split()) < 3 and (none := _none_stated(lines[0])):
        return {"exchange": none}
    words = re.findall(r"\b[^\W\d]{2}[- ]\d\d\b|\w+", " ".join(lines))[:30]
    # A bare number is the answer only where nothing else is said.
    is_terse = len(words) < 8 and read_details("\n".join(lines)) == ({}, {})
    found = {
        value
        for word in words
        for field in fields
        if (not word.isdigit() or (is_terse and word != "73"))
        and (any(map(str.isdigit, word)) or len(words) == 1)
        and (read := field.read[word.replace(" ", "-")]).cost <= MENDED
        and (kind := field.kind_of(value := read.value))
        and kind.base != "serial"
    }
    return {"exchange": found.pop()} if len(found) == 1 else {}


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
            return next(iter(calls_in(value)), _none_stated(value))
        case "phone":
            number = re.search(r"[+(\d][\d ()+-]{3,}\d", value)
            return number[0] if number else _none_stated(value)
        case "power" | "licence":
            return re.split(r"[,;] ", value)[0]
        case "exchange":
            said = re.sub(r"\b(\w\w) ?-? ?(\d\d)\b", _district, re.split(r"[,;(]", value)[0])
            return _none_stated(value) or " ".join(said.upper().strip(" .").split()[:4])
        case "email":
            return address[0] if (address := _EMAIL.search(value)) else ""
    return value


def _district(match: re.Match[str]) -> str:
    return match[1] + match[2] if match[1].isalpha() else match[0]


def _none_stated(value: str) -> str:
    """To say that one has no phone or no call is an answer too."""
    return "нет" if re.match(r"(?i)нет\b|не им|отсутств|none\b", value) else ""


def _lines(body: str) -> Iterator[str]:
    return (one_line(raw, 600) for raw in body.split("\n", 20 * _MOST_LINES)[: 20 * _MOST_LINES])


def _own_lines(body: str) -> Iterator[str]:
    """The lines that the sender wrote, without what is quoted."""
    for line in _lines(_OUR_RECEIPT.split(body, 1)[0]):
        if _HISTORY_STARTS.match(line):
            return
        if line and not line.startswith((">", "|")) and not _ATTRIBUTION.search(line):
            yield line


def _one_label_each(lines: Iterable[str]) -> list[str]:
    """Several details may share a line, and an address may take several."""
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
    _read_labelled(line, details)
    return next(iter(details), "")


def _goes_on(above: str, line: str) -> bool:
    is_of_an_address = _ADDRESS_WORD.search(line) or re.match(r"(?i)д(?:ом|\.) ?\d|\d{6}\b", line)
    is_open = above.endswith(",") and any(map(str.isdigit, line)) and not _PHONE.search(line)
    return bool(is_of_an_address or is_open) and _label_of(above) == "address"


@cache
def _labelled() -> dict[str, re.Pattern[str]]:
    """Compiled on first use, which `check` and `score` seldom make."""
    return {
        key: re.compile(
            rf"(?:\d\d?[.)] ?|[-*•] ?)?(?:{label})\.?(?: ?\([^()]{{0,40}}\))?"
            rf"(?P<mark> ?[:=] ?| ?[-–—] ?| |(?<=\.))(?P<value>.*)",
            re.IGNORECASE,
        )
        for key, label in _LABELS.items()
    }


def _read_labelled(line: str, details: Details) -> bool:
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
            person = value + ", тренер" * (key == "coach")
            details["operators"] = "\n".join(filter(None, (details.get("operators"), person)))
        elif value:
            details.setdefault(key, value)
        return True
    return False


def _read_prose(lines: list[str]) -> Details:
    own = []
    for previous, line in zip(["", *lines], lines[:_MOST_LINES], strict=False):
        signed_by_another = _OTHER_PERSON.search(previous) and not _full_name_in(previous)
        if other := _OTHER_PERSON.search(line):
            # "Иванов И. И., тренер" is the coach; in "…, КМС, тренер Иванов" only the end is.
            line = line[: other.start()] if _full_name_in(line[other.end() :].strip()) else ""
        if not (signed_by_another and (it := _full_name_in(line)) and it[0] == line.strip(".")):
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
        number for number in _PHONE.findall(text) if 10 <= len(re.sub(r"\D", "", number)) <= 13
    )
    details |= {
        "name": people[0][1][0] if people else "",
        "born": details.get("born") or (dated[0][-4:] if dated else ""),
        "personal_call": next(iter(calls_in(_EMAIL.sub("", text))), ""),
        "phone": next(phones, ""),
        "email": next(iter(_EMAIL.findall(text)), ""),
        "address": next(filter(None, map(_address_in, own)), ""),
    }
    details = {key: tidied for key, value in details.items() if (tidied := tidy(key, value))}
    return details | ({"operators": "\n".join(dated)} if len(dated) > 1 else {})


def _full_name_in(line: str) -> re.Match[str] | None:
    return _FULL_NAME.search(line) or _PLAIN_FULL_NAME.search(line)


def _address_in(line: str) -> str:
    start = _ADDRESS_STARTS.search(line)
    if not start:
        return ""
    address = re.split(_AFTER_AN_ADDRESS, line[start.start() :])[0]
    marks = len(_ADDRESS_WORD.findall(address)) + bool(re.search(r"\b\d{6}\b,? ?\w", address))
    has_number = any(map(str.isdigit, address))
    return (
        address if has_number and (marks >= 2 or re.match(r"(?i)\d{6},? [а-я]|ул", address)) else ""
    )
