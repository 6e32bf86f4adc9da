"""An entrant's details: merged from all that states them, and held against the contest's list."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from robot.entries.details_in_text import read_details
from robot.entries.logbooks import lacks_what_was_sent, told_what_was_sent
from robot.entries.tidying import tidy
from robot.judging.model import Decision, Entry
from robot.logs.model import Log
from robot.logs.operators import is_exact, read_operators
from robot.logs.people import Person
from robot.radio.atlas import Atlas
from robot.radio.bands import band_order
from robot.radio.countries import RUSSIA
from robot.radio.locators import is_locator
from robot.rules.contest import Contest
from robot.text import folded, has_cyrillic

# What a judge may set and a reply may give; the locator belongs to the log's own lines.
SETTABLE = (
    *("name", "address", "personal_call", "licence", "power", "born", "rank", "email", "phone"),
    *("operators", "addressee", "exchange"),
)
_OLDEST = 120


@dataclass(frozen=True)
class Stated:
    """Details from outside the log."""

    labelled: Mapping[str, str] = field(default_factory=dict)
    prose: Mapping[str, str] = field(default_factory=dict)
    exact: tuple[str, ...] = ()  # keys from a form: no other source counts, even if they are empty

    def then(self, later: "Stated") -> "Stated":
        """These details with later ones laid over them. An empty value withdraws one."""
        labelled = {
            key: value for key, value in {**self.labelled, **later.labelled}.items() if value
        }
        exact = [key for key in self.exact if key not in later.labelled] + list(later.exact)
        return Stated(labelled, {**self.prose, **later.prose}, tuple(dict.fromkeys(exact)))


def exactly(details: Mapping[str, str]) -> Stated:
    """Details as a form gave them. To name the operators is also to state the first one's."""
    if "operators" in details and _is_from_a_form(details["operators"]):
        details = {**_first_operator(_people_in(details["operators"])).details, **details}
    return Stated(details, exact=tuple(details))


def make_entry(
    logs: Iterable[Log],
    contest: Contest | None,
    atlas: Atlas,
    stated: Stated = Stated(),
    sender: str = "",
) -> Entry:
    """Make an entry of a call's logs and of the details stated beside them.

    Labelled lines come first, then the log's header, then prose; a full value beats a part.
    """
    logs = sorted(
        logs, key=lambda log: (log.category.check_log, log.format == "adif", band_order(log.band))
    )
    call = logs[0].call
    country = atlas.countries.of(call)
    in_russian = bool(contest and contest.intake.in_russian and country and country.state == RUSSIA)
    people = _people(logs, stated, contest)
    first = _first_operator(people)
    sources = [
        stated.labelled,
        first.details,
        *(log.details for log in logs),
        {"group": logs[0].category.stated},
        *(read_details(log.remarks)[0] for log in logs if log.remarks.strip()),
        stated.prose,
        {"email": sender},
    ]
    details = {}
    for key in (*SETTABLE, "group"):
        heeded = sources[:1] if key in stated.exact else sources
        values = [source[key] for source in heeded if source.get(key)]
        if key == "born" and contest:
            values = [value for value in values if is_a_year_of_birth(value, contest)]
        is_of_use = key != "exchange" or any(log.format == "adif" for log in logs)
        if values and key != "operators" and is_of_use:
            details[key] = next((v for v in values if _is_full(key, v, in_russian)), values[0])
    if addressee := _addressee(details, stated, logs):
        details["addressee"] = addressee
    if contest:
        logs = [
            told_what_was_sent(log, contest, atlas, details.get("exchange", "")) for log in logs
        ]
    entry = Entry(call, tuple(logs), details, _completed(people, first, details), sender=sender)
    missing = lacking(entry, contest.intake.required, in_russian) if contest else ()
    if contest and any(lacks_what_was_sent(log, contest) for log in logs):
        missing = ("exchange", *missing)
    return replace(entry, missing=missing)


def is_a_year_of_birth(year: str, contest: Contest) -> bool:
    return contest.year - _OLDEST <= int(year) < contest.year


def wanted_of(entry: Entry, contest: Contest) -> tuple[str, ...]:
    """The details that we ask for, though the entry is complete without them."""
    keys = contest.intake.wanted
    if len(contest.groups) > 1 and entry.logs[0].format == "adif":  # it has no place for one
        keys = (*keys, "group")
    return tuple(
        key for key in lacking(entry, list(dict.fromkeys(keys))) if key not in entry.missing
    )


def details_set_by(decisions: Iterable[Decision]) -> dict[str, str]:
    """The details that judges have set.

    To name the operators is also to state the first one's details.
    """
    details: dict[str, str] = {}
    for decision in decisions:
        if decision.subject not in SETTABLE or not decision.value:  # an erased one has no value
            continue
        if decision.subject == "operators":
            first = _first_operator(_people_in(decision.value)).details
            clears = _is_from_a_form(decision.value)
            details |= {key: value for key, value in first.items() if value or clears}
        details[decision.subject] = decision.value
    return details


def lacking(entry: Entry, keys: Sequence[str], in_russian: bool = False) -> tuple[str, ...]:
    def has(key: str) -> bool:
        if key == "operators":
            return bool(entry.operators) and all(p.name and p.born for p in entry.operators)
        if key == "locator":
            files = [log for log in entry.logs if log.format == "edi"]
            return all(is_locator(log.locator) and log.band for log in files)
        return _is_full(key, entry.details.get(key, ""), in_russian)

    return tuple(key for key in keys if not has(key))


def _addressee(details: Mapping[str, str], stated: Stated, logs: Sequence[Log]) -> str:
    """Who gets the awards. If that is the entrant, a corrected name holds there too."""
    told, addressee = {**stated.prose, **stated.labelled}, details.get("addressee")
    if not addressee:
        return told.get("name", "")
    if "addressee" in told or not (name := stated.labelled.get("name")):
        return addressee
    logged = [_first_operator(log.people).name or log.details.get("name", "") for log in logs]
    # A letter may name a child beside a parent's log. A form has shown the name that it changes.
    is_a_correction = "name" in stated.exact or _first_name(name) in map(_first_name, logged)
    names = [name, *logged] if is_a_correction else [name]
    is_the_entrant = any(_is_one_person(addressee, each) for each in names)
    return details.get("name", name) if is_the_entrant else addressee


def _first_name(name: str) -> list[str]:
    return folded(name).split()[1:2]


def _is_one_person(one: str, other: str) -> bool:
    """Whether one name is the other, or a shorter form of it. Siblings differ in the first name."""
    shorter, longer = sorted(
        (re.findall(r"[^\W\d]+", folded(name)) for name in (one, other)), key=len
    )
    for word in sorted(shorter, key=len, reverse=True):
        alike = [each for each in longer if word in (each, each[0]) or each == word[0]]
        if not alike:
            return False
        longer.remove(max(alike, key=len))
    return len(shorter) > 1


def _is_full(key: str, value: str, in_russian: bool) -> bool:
    if in_russian and key in ("name", "address") and not has_cyrillic(value):
        return False
    if key == "name":
        return len(re.findall(r"[^\W\d]{2,}(?:-\w+)?", value)) >= (3 if in_russian else 2)
    if key == "address":
        return any(map(str.isalpha, value)) and tidy("email", value) != value
    return bool(value)


def _people(logs: Sequence[Log], stated: Stated, contest: Contest | None) -> list[Person]:
    told = stated.labelled.get("operators", "")
    labelled, prose = _people_in(told), _people_in(stated.prose.get("operators", ""))
    if _is_from_a_form(told) and (told or "operators" in stated.exact):
        return sorted(labelled, key=lambda person: person.coach)
    sources = [labelled, *(list(log.people) for log in logs), prose]
    teams = [team for people in sources if (team := [p for p in people if not p.coach])]
    full = (team for team in teams if all(person.name and person.born for person in team))
    named = (team for team in teams if all(person.name for person in team))
    operators = next(full, None) or next(named, None) or next(iter(teams), [])
    coaches = next(filter(None, ([p for p in people if p.coach] for people in sources)), [])
    if contest and contest.intake.operators_order == "licence-first":
        return [person.with_licence_first() for person in operators + coaches]
    return operators + coaches


def _is_from_a_form(operators: str) -> bool:
    return all(map(is_exact, operators.splitlines()))


def _people_in(lines: str) -> list[Person]:
    return [person for line in lines.splitlines() for person in read_operators(line)]


def _first_operator(people: Iterable[Person]) -> Person:
    return next((person for person in people if not person.coach), Person())


def _completed(
    people: list[Person], first: Person, details: Mapping[str, str]
) -> tuple[Person, ...]:
    """An entry's people, completed from its details.

    A lone operator is the entrant, so the entrant's details are that operator's.
    """
    coaches = [person for person in people if person.coach]
    if len(people) - len(coaches) > 1 or not details.keys() & {"name", "born", "personal_call"}:
        return tuple(people)
    operator = replace(
        first,
        name=details.get("name", ""),
        born=int(details["born"]) if "born" in details else None,
        rank=details.get("rank", ""),
    )
    return (operator, *coaches)
