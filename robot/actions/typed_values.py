"""What a judge typed for a decision, checked against the contest and the log."""

import re
from collections.abc import Mapping, Sequence

from robot.entries.details import SETTABLE, is_a_year_of_birth
from robot.entries.tidying import tidy
from robot.errors import UsageError, error
from robot.logs.kinds import Kind
from robot.logs.model import Qso
from robot.logs.operators import exact_line, read_operators
from robot.logs.people import Person
from robot.radio.atlas import Atlas
from robot.radio.bands import parse_band
from robot.radio.calls import is_call, latin
from robot.rules.consistency import districts_of
from robot.rules.contest import Contest
from robot.text import one_line

SETTABLE_BY_JUDGE = ("group", "region", "sex", "club", *SETTABLE)
_SEXES = {"m": "male", "м": "male", "f": "female", "ж": "female"}  # by the first letter
_FIELDS_IN_RUSSIAN = {
    "позывной": "call",
    "диапазон": "band",
    "вид": "mode",
    "видработы": "mode",
    "район": "district",
    "зона": "zone",
    "возраст": "age",
    "локатор": "locator",
    "группа": "group",
    "регион": "region",
    "пол": "sex",
    "клуб": "club",
    "фио": "name",
    "адрес": "address",
    "личныйпозывной": "personal_call",
    "категория": "licence",
    "мощность": "power",
    "годрождения": "born",
    "разряд": "rank",
    "почта": "email",
    "телефон": "phone",
    "операторы": "operators",
    "получатель": "addressee",
    "получательнаград": "addressee",
    "контрольныйномер": "exchange",
}


def field_named(name: str) -> str:
    return _FIELDS_IN_RUSSIAN.get(re.sub(r"[\W_]", "", name.lower()), name)


def is_a_placeholder(value: str) -> bool:
    """The digest and the guides write dots where a value is to go."""
    return not value.strip("….\"'«» ")


def refuse_a_placeholder(field: str, value: str) -> None:
    if is_a_placeholder(value):
        raise UsageError("bad-field", field=field, cause=error("placeholder"))


def checked_detail(name: str, value: str, contest: Contest, atlas: Atlas) -> tuple[str, str]:
    """A detail's key and its value, in the form in which they are stored.

    The name may be Russian. Several people stand apart by `;` or on lines of their own.
    """
    key = field_named(name.strip())
    refuse_a_placeholder(key, value)
    choices = {
        "group": {latin(group.name): group.name for group in contest.groups},
        "region": {code: code for code in atlas.oblast_names},
    }
    cause = error("not-that-detail", value=value)
    if key in choices:
        checked = choices[key].get(latin(value.strip()), "")
        cause = error("not-one-of", value=value, known=sorted(choices[key].values()))
    elif key == "sex":
        checked = _SEXES.get(value.strip().lower()[:1], "")
        cause = error("not-one-of", value=value, known=["male", "female"])
    elif key == "club":
        checked = "\n".join(filter(None, map(one_line, value.split("\n"))))
    elif key == "operators":
        lines = filter(None, map(one_line, re.split(r"[;\n]", value)))
        checked = "\n".join(_in_the_order_of_our_hint(line, contest) for line in lines)
    elif key in SETTABLE:
        checked = _tidied(key, value, contest)
    else:
        checked, cause = "", error("not-one-of", value=key, known=list(SETTABLE_BY_JUDGE))
    if not checked:
        raise UsageError("bad-field", field=key, cause=cause)
    return key, checked


def checked_person(typed: Mapping[str, str], is_a_coach: bool, contest: Contest) -> Person:
    """From a form's fields for one person, by the keys of `Person.details`."""
    values = dict.fromkeys(Person().details, "")
    for key, value in typed.items():
        if value.strip() and key in values:
            values[key] = _tidied(key, value, contest)
            if not values[key]:
                cause = error("not-that-detail", value=value)
                raise UsageError("bad-field", field=key, cause=cause)
    name, born, rank, call, licence = values.values()
    return Person(name, int(born) if born else None, rank, call, licence, is_a_coach)


def _tidied(key: str, value: str, contest: Contest) -> str:
    """Empty if it cannot be that detail."""
    tidied = tidy(key, value.replace("\n", ";"))
    if key == "born" and tidied and not is_a_year_of_birth(tidied, contest):
        return ""
    if key == "power" and not re.search(r"(?i)\d|^(?:qrp|low|high)$", tidied):
        return ""
    return tidied


def _in_the_order_of_our_hint(line: str, contest: Contest) -> str:
    """The hint puts the rank first, even where the contest's logs put the licence first."""
    people = read_operators(line)
    is_ambiguous = any(each.order_unclear and each.rank != each.licence for each in people)
    if is_ambiguous and contest.intake.operators_order == "licence-first":
        return "\n".join(map(exact_line, people))
    return line


def is_of_the_contest(field: str, value: str, contest: Contest, atlas: Atlas) -> bool:
    """Whether a line with this value could count."""
    if field in ("band", "mode"):
        return value in (contest.bands if field == "band" else contest.modes)
    if field != "call" and contest.districts and contest.kinds[field].base == "district":
        return any(value in districts_of(item, atlas) for item in contest.districts)
    return True


def correctable(contest: Contest) -> list[str]:
    return ["call", "band", "mode", *_steady_kinds(contest)]


def corrected_value(field: str, value: str, contest: Contest) -> str:
    """In the form that a line has it."""
    sent = _steady_kinds(contest)
    word = latin(value.strip())
    checked: str | None
    if field == "call":
        checked = word if is_call(word) else None
    elif field in ("band", "mode"):
        checked = parse_band(value) if field == "band" else contest.mode_named(value)
    elif field in sent:
        checked = sent[field].read(word)
    else:
        cause = error("not-one-of", value=field, known=correctable(contest))
        raise UsageError("bad-field", field=field, cause=cause)
    if not checked:
        raise UsageError("bad-field", field=field, cause=error("not-that-detail", value=value))
    return checked


def saying(qsos: Sequence[Qso], field: str, value: str, contest: Contest) -> list[Qso]:
    """The lines that have this in a field. It may be a value that no station could have."""
    if field == "band":
        return [qso for qso in qsos if qso.band in (value, parse_band(value))]
    if field == "mode":
        return [qso for qso in qsos if qso.mode in (value, contest.mode_named(value))]
    at, kind = contest.layout.places_of(field)[0]
    return [qso for qso in qsos if qso.sent[at] in (value, kind.normalise(latin(value)))]


def numbered(qsos: Sequence[Qso], lines: str) -> list[Qso]:
    """`lines` reads like 14,20-31."""
    spans = []
    for span in lines.split(","):
        if not (ends := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", span.strip())):
            cause = error("not-that-detail", value=lines)
            raise UsageError("bad-field", field="--lines", cause=cause)
        spans.append(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return [qso for qso in qsos if any(qso.line in span for span in spans)]


def _steady_kinds(contest: Contest) -> dict[str, Kind]:
    kinds = (kind for field in contest.layout.fields for kind in field.kinds)
    return {kind.name: kind for kind in kinds if kind.base not in ("rst", "serial")}
